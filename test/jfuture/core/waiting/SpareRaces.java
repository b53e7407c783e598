package jfuture.core.waiting;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.ManualLane;
import jfuture.core.cell.Trampoline;
import jfuture.core.permit.HeldPermits;
import jfuture.core.permit.Permits;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races for a lent permit, for jcstress. An outcome that is not listed fails. */
public final class SpareRaces {
  private SpareRaces() {}

  /**
   * A reader's wait ends just as its spare starts. Gives the task's runs, whether it ran beside the
   * reader, and whether exactly one permit is free afterwards.
   */
  @JCStressTest
  @Outcome(id = "0, false, true", expect = Expect.ACCEPTABLE, desc = "the reader was back first")
  @Outcome(id = "1, false, true", expect = Expect.ACCEPTABLE, desc = "they took turns")
  @State
  public static class ReaderAgainstSpare {
    private final Waits waits = new Waits(ManualLane.ENGINE);
    private final OnePermit lane = new OnePermit();
    private final AtomicInteger running = new AtomicInteger();
    private final ThreadState thread = new ThreadState(() -> null);
    private final PermitLender reader;
    private volatile boolean overlapped;
    private int runs;

    public ReaderAgainstSpare() {
      Task<String, Integer> task =
          new Task<>(
              lane,
              (thread, input) -> {
                enter();
                running.decrementAndGet();
                return ++runs;
              },
              "");
      Trampoline.run(task::start);

      thread.permits.take(lane.permits);
      reader = new PermitLender(waits, task, thread, nanos -> Thread.onSpinWait());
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
      // It keeps its permit to the end, so a task that starts at any later time overlaps it.
      enter();
    }

    @Actor
    public void spare() {
      lane.request.serve(lane.engine.thread());
      lane.request.end(null);
    }

    @Arbiter
    public void check(LLL_Result r) {
      thread.permits.release(lane.permits);
      r.r1 = runs;
      r.r2 = overlapped;
      r.r3 = lane.permits.inUse() == 0 && waits.scheduler.isIdle();
    }
  }

  /**
   * A reader gets in line just as the only permit is given up. Gives whether it was still waiting
   * once that was over, and the permits that are free after it has had its turn.
   */
  @JCStressTest
  @Outcome(id = "0, 1", expect = Expect.ACCEPTABLE, desc = "the reader got the permit")
  @State
  public static class ReaderAgainstRelease {
    private final Permits permits = new OnePermit().permits;
    private final HeldPermits readers = new HeldPermits();
    private final HeldPermits holders = new HeldPermits();
    private volatile boolean released;
    private int lookedAfterRelease;

    public ReaderAgainstRelease() {
      holders.take(permits);
    }

    @Actor
    public void reader(II_Result r) {
      readers.takeBack(
          List.of(permits),
          () -> {
            if (released && ++lookedAfterRelease > 1) {
              r.r1 = 1;
              permits.changed();
            }
          });
      readers.release(permits);
    }

    @Actor
    public void holder() {
      holders.release(permits);
      released = true;
    }

    @Arbiter
    public void check(II_Result r) {
      r.r2 = permits.limit() - permits.inUse();
    }
  }
}
