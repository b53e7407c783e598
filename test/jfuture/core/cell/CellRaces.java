package jfuture.core.cell;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import jfuture.core.ManualLane;
import jfuture.core.compose.Callback;
import jfuture.core.compose.Promise;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** Races on one cell, for jcstress. An outcome that is not listed fails. */
public final class CellRaces {
  private CellRaces() {}

  /** Callbacks are queued once each, whichever comes first. */
  @JCStressTest
  @Outcome(id = "2", expect = Expect.ACCEPTABLE, desc = "both were queued once")
  @State
  public static class CompleteAgainstAddCallback {
    private final ManualLane lane = new ManualLane();
    private final Cell<Integer> source = new Cell<>(ManualLane.ENGINE);
    private final Callback<Integer, Integer> first = new Callback<>(lane, (thread, cell) -> 1);
    private final Callback<Integer, Integer> second = new Callback<>(lane, (thread, cell) -> 2);

    @Actor
    public void complete() {
      source.settle(1);
    }

    @Actor
    public void addCallbacks() {
      first.attachTo(source);
      second.attachTo(source);
    }

    @Arbiter
    public void check(I_Result r) {
      r.r1 = lane.enqueued.get();
    }
  }

  /** A consumer hears once: of the value, or of its timeout. */
  @JCStressTest
  @Outcome(id = "value, value", expect = Expect.ACCEPTABLE, desc = "the value won")
  @Outcome(id = "timeout, timeout", expect = Expect.ACCEPTABLE, desc = "the timeout won")
  @State
  public static class TimeoutAgainstComplete {
    private final Cell<Integer> source = new Cell<>(ManualLane.ENGINE);
    private final TimedView<Integer> view = new TimedView<>(ManualLane.ENGINE);
    private final Queue<String> heard = new ConcurrentLinkedQueue<>();

    public TimeoutAgainstComplete() {
      Trampoline.run(trampoline -> view.dependOn(source, trampoline));
      view.addListener(Listener.of((same, trampoline) -> heard.add(outcome())));
    }

    private String outcome() {
      return view.value() != null ? "value" : "timeout";
    }

    @Actor
    public void complete() {
      source.settle(1);
    }

    @Actor
    public void timeOut() {
      view.expire(source);
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = String.join(" and ", heard);
      r.r2 = outcome();
    }
  }

  /** Two promises that follow each other at once never both stay pending. */
  @JCStressTest
  @Outcome(id = "true, true", expect = Expect.ACCEPTABLE, desc = "the cycle was found")
  @State
  public static class CycleClosedFromBothEnds {
    private final Promise<Integer> left = new Promise<>(ManualLane.ENGINE);
    private final Promise<Integer> right = new Promise<>(ManualLane.ENGINE);

    @Actor
    public void leftFollows() {
      left.follow(right);
    }

    @Actor
    public void rightFollows() {
      right.follow(left);
    }

    @Arbiter
    public void check(LL_Result r) {
      r.r1 = left.isDone() && left.failure().read() != null;
      r.r2 = right.isDone() && right.failure().read() != null;
    }
  }
}
