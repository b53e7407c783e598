package jfuture.core.task;

import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.ManualLane;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races for one task, for jcstress. An outcome that is not listed fails. */
public final class TaskRaces {
  private TaskRaces() {}

  /** Gives whether it was cancelled, its runs, and the slots left in use. */
  @JCStressTest
  @Outcome(id = "true, 0, 0", expect = Expect.ACCEPTABLE, desc = "cancelled in the queue")
  @Outcome(id = "true, 1, 0", expect = Expect.ACCEPTABLE, desc = "cancelled while running")
  @Outcome(id = "false, 1, 0", expect = Expect.ACCEPTABLE, desc = "finished first")
  @State
  public static class CancelAgainstStart {
    private final ManualLane lane = new ManualLane();
    private final Task<String, Integer> task = lane.queuedTask();
    private boolean cancelled;

    @Actor
    public void cancel() {
      cancelled = task.cancel("race");
    }

    @Actor
    public void start() {
      task.run();
    }

    @Arbiter
    public void check(LLL_Result r) {
      r.r1 = cancelled;
      r.r2 = lane.runs.get();
      r.r3 = lane.slotsInUse.get();
    }
  }

  /** A waiting worker and a free one reach for the same task: runs, and slots left in use. */
  @JCStressTest
  @Outcome(id = "1, 0", expect = Expect.ACCEPTABLE, desc = "one of them ran it")
  @State
  public static class WaiterAgainstWorker {
    private final ManualLane lane = new ManualLane();
    private final Task<String, Integer> task = lane.queuedTask();

    @Actor
    public void waiter() {
      Runner.runAsGuest(task, ManualLane.ENGINE.thread());
    }

    @Actor
    public void worker() {
      task.run();
    }

    @Arbiter
    public void check(II_Result r) {
      r.r1 = lane.runs.get();
      r.r2 = lane.slotsInUse.get();
    }
  }

  /** Gives the interrupts that are left over when the next task starts, or arrive after that. */
  @JCStressTest
  @Outcome(id = "0, 0", expect = Expect.ACCEPTABLE, desc = "none reached the next task")
  @State
  public static class InterruptAgainstNextTask {
    private final AtomicInteger pending = new AtomicInteger();
    private int seenByNextTask;
    private final Interruption interruption =
        new Interruption(
            ManualLane.ENGINE,
            new Interrupter() {
              @Override
              public boolean attempt() {
                pending.set(1);
                return true;
              }

              @Override
              public void withdraw() {
                pending.set(0);
              }
            });

    @Actor
    public void canceller() {
      interruption.attempt();
    }

    @Actor
    public void worker() {
      interruption.end();
      seenByNextTask = pending.get();
    }

    @Arbiter
    public void check(II_Result r) {
      r.r1 = seenByNextTask;
      r.r2 = pending.get();
    }
  }
}
