package jfuture.core.pool;

import java.util.concurrent.RejectedExecutionException;
import jfuture.core.ManualLane;
import jfuture.core.task.Task;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Races in a pool, for jcstress. An outcome that is not listed fails. */
public final class PoolRaces {
  private static final Thread NEVER_STARTS =
      new Thread("never starts") {
        @Override
        public void start() {}
      };

  private PoolRaces() {}

  /** Gives whether it was refused, whether it has settled, and the slots left in use. */
  @JCStressTest
  @Outcome(id = "true, true, 0", expect = Expect.ACCEPTABLE, desc = "refused")
  @Outcome(id = "false, true, 0", expect = Expect.ACCEPTABLE, desc = "accepted, then cancelled")
  @State
  public static class ShutdownAgainstSubmit {
    // Its one worker never starts, so a task that the stop misses stays in the queue.
    private final Pool pool =
        new Pool(ManualLane.CORE, new PoolSettings("race", 1, 1, 0, 1), work -> NEVER_STARTS);
    private final Task<String, Integer> task = new Task<>(pool.lane(), (thread, input) -> 1, "");
    private boolean refused;

    public ShutdownAgainstSubmit() {
      pool.prestartCoreThread();
    }

    @Actor
    public void submit() {
      try {
        task.submit();
      } catch (RejectedExecutionException | InterruptedException e) {
        refused = true;
      }
    }

    @Actor
    public void stop() {
      pool.shutdownNow();
    }

    @Arbiter
    public void check(LLL_Result r) {
      r.r1 = refused;
      r.r2 = task.isDone();
      r.r3 = pool.lane().slots.inUse();
    }
  }
}
