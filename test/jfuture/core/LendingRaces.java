package jfuture.core;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races for a lent place, for jcstress. An outcome that is not listed fails. */
public final class LendingRaces {
  private LendingRaces() {}

  /** A lane with one place and no threads, which keeps the loans that it is asked to serve. */
  private static final class OnePlace extends Lane {
    private final Places places = new Places(engine.lending(), () -> 1, () -> {});
    private volatile Loan loan;

    OnePlace() {
      super(ManualLane.ENGINE, "one place");
    }

    @Override
    void reserve() {}

    @Override
    void release(boolean ran) {}

    @Override
    void enqueue(Task<?, ?> task, Cascade cascade) {}

    @Override
    Places places() {
      return places;
    }

    @Override
    void startSpare(Loan asked) {
      loan = asked;
    }

    @Override
    List<Cell<?>> blockers() {
      return List.of();
    }

    @Override
    boolean isServedBy(Strand strand) {
      return false;
    }

    @Override
    boolean isStarved() {
      return true;
    }
  }

  /**
   * A reader's wait ends just as its spare starts. Gives the task's runs, whether it ran beside the
   * reader, and whether exactly one place is free afterwards.
   */
  @JCStressTest
  @Outcome(id = "0, false, true", expect = Expect.ACCEPTABLE, desc = "the reader was back first")
  @Outcome(id = "1, false, true", expect = Expect.ACCEPTABLE, desc = "they took turns")
  @State
  public static class ReaderAgainstSpare {
    private final OnePlace lane = new OnePlace();
    private final AtomicInteger running = new AtomicInteger();
    private final Lender reader;
    private volatile boolean overlapped;
    private int runs;

    public ReaderAgainstSpare() {
      Task<String, Integer> task =
          new Task<>(
              lane,
              (strand, input) -> {
                enter();
                running.decrementAndGet();
                return ++runs;
              },
              "");
      Cascade.run(task::start);
      Strand strand = Strand.ofThread();
      lane.places.take();
      strand.places.add(lane.places);
      reader = new Lender(task, strand, nanos -> Thread.onSpinWait());
      reader.lend();
    }

    private void enter() {
      if (running.incrementAndGet() > 1) {
        overlapped = true;
      }
    }

    @Actor
    public void reader() {
      try {
        reader.takeBack();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      // It keeps its place to the end, so a task that starts at any later time overlaps it.
      enter();
    }

    @Actor
    public void spare() {
      lane.loan.serve(lane.engine.strand());
      lane.loan.end(true);
    }

    @Arbiter
    public void check(LLL_Result r) {
      lane.places.release();
      r.r1 = runs;
      r.r2 = overlapped;
      r.r3 = lane.places.tryTake() && !lane.places.tryTake() && lane.places.promised == 0;
    }
  }

  /**
   * A reader gets in line just as the only place is given up. Gives whether it was still waiting
   * once that was over, and the places that are free after it has had its turn.
   */
  @JCStressTest
  @Outcome(id = "0, 1", expect = Expect.ACCEPTABLE, desc = "the reader got the place")
  @State
  public static class ReaderAgainstRelease {
    private final Places places = new OnePlace().places;
    private volatile boolean released;
    private int lookedAfterRelease;

    public ReaderAgainstRelease() {
      places.take();
    }

    @Actor
    public void reader(II_Result r) {
      places.takeBack(
          () -> {
            if (released && ++lookedAfterRelease > 1) {
              r.r1 = 1;
              places.changed();
            }
          });
      places.release();
    }

    @Actor
    public void holder() {
      places.release();
      released = true;
    }

    @Arbiter
    public void check(II_Result r) {
      while (places.tryTake()) {
        r.r2++;
      }
    }
  }
}
