package jfuture.core.waiting;

import jfuture.core.permit.Permits;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/** One waiter's standing request for a spare in one lane, and the run of that spare. */
final class SpareRequest implements Lender.SpareWork {
  /** IDLE -> PROMISED -> RUNNING -> IDLE. A spare that runs nothing skips RUNNING. */
  enum Stage {
    IDLE,
    PROMISED,
    RUNNING
  }

  final PermitLender waiter;
  final Permits permits;

  // Both written under the scheduler's lock.
  volatile Stage stage = Stage.IDLE;
  volatile boolean filed;

  private final Lender lender;
  private final Lane lane;
  private volatile @Nullable Task<?, ?> running;

  SpareRequest(PermitLender waiter, Lender lender) {
    this.waiter = waiter;
    this.lender = lender;
    this.lane = (Lane) lender;
    this.permits = lender.permits();
  }

  boolean isOwn() {
    return waiter.held.contains(permits);
  }

  boolean hasSpare() {
    return stage != Stage.IDLE;
  }

  /** Whether work that is queued on the lane may need a spare. */
  boolean isLaneStarved() {
    return lender.needsSpare();
  }

  boolean isRunning(Task<?, ?> task) {
    return task.equals(running);
  }

  void wakeWaiter() {
    waiter.dependencies.wake();
  }

  /** What a spare would run now; null if the waiter needs nothing that is starving here. */
  @Nullable
  OutOfTurnRun outOfTurn() {
    return filed && isLaneStarved() ? waiter.dependencies.outOfTurnOn(permits) : null;
  }

  void start() {
    assert !Thread.holdsLock(waiter.scheduler)
        : Invariants.broken("no thread factory runs under the scheduler's lock");
    try {
      lender.startSpare(this);
    } catch (Throwable noThread) {
      end(noThread);
    }
  }

  /**
   * Runs the needed tasks on the spare. If the permit was lent by another waiter, the spare runs
   * only one task. That is enough to unblock a jam, and the scheduler then decides again.
   */
  @Override
  public void serve(ThreadState thread) {
    OutOfTurnRun outOfTurn = next();
    while (outOfTurn != null
        && run(outOfTurn, thread)
        && isOwn()
        && !lane.isPaced
        && !thread.caller.isPresent()
        && !thread.mustLeave()) {
      outOfTurn = next();
    }
  }

  private @Nullable OutOfTurnRun next() {
    // Bring the dependencies up to date, since a race may have been decided and its other inputs
    // are then not needed.
    waiter.dependencies.refresh();
    return outOfTurn();
  }

  private boolean run(OutOfTurnRun outOfTurn, ThreadState thread) {
    return thread
        .root()
        .permits
        .runIn(
            permits,
            () -> {
              if (stage == Stage.PROMISED) {
                waiter.scheduler.advance(this, Stage.RUNNING);
              }
              running = outOfTurn.wanted();
              outOfTurn.run(thread);
              running = null;
            });
  }

  /** A refusal fails the task that needed the spare, because its waiter might otherwise hang. */
  @Override
  public void end(@Nullable Throwable refusal) {
    OutOfTurnRun unserved = refusal == null ? null : next();
    if (refusal != null && unserved != null && unserved.wanted().abandon()) {
      unserved.wanted().fail(refusal);
    }
    waiter.scheduler.advance(this, Stage.IDLE);
  }
}
