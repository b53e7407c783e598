package jfuture.core.waiting;

import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Permits;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/** One waiter's standing request for a spare in one lane, and the run of that spare. */
final class SpareRequest implements Lender.SpareWork {
  /** IDLE -> PROMISED -> RUNNING -> IDLE, or PROMISED -> REFUSED -> IDLE if no spare starts. */
  enum Stage {
    IDLE,
    PROMISED,
    RUNNING,
    REFUSED;

    boolean leadsTo(Stage next) {
      // PROMISED or RUNNING can lead to REFUSED, because a limited lane's spare is a carrier, which
      // may be cancelled even while it runs.
      return this == IDLE ? next == PROMISED : next == IDLE || next.compareTo(this) > 0;
    }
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

  boolean isRefused() {
    return stage == Stage.REFUSED;
  }

  boolean hasSpare() {
    Stage now = stage;
    return now == Stage.PROMISED || now == Stage.RUNNING;
  }

  /** Whether work that is queued on the lane may need a spare. */
  boolean isLaneStarved() {
    return permits.lacksSpares() || lane.isStarved();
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
      end(false);
    }
  }

  /**
   * Runs the needed tasks on the spare. If the permit was lent by another waiter, the spare runs
   * only one task. That is enough to unblock a jam, and the scheduler then decides again.
   */
  @Override
  public void serve(ThreadState thread) {
    permits.setLacksSpares(false);
    OutOfTurnRun outOfTurn = next();
    while (outOfTurn != null
        && run(outOfTurn, thread)
        && isOwn()
        && !lane.isPaced
        && !thread.caller.isPresent()
        && !thread.mustLeave()) {
      outOfTurn = next();
      if (outOfTurn != null
          && outOfTurn.wanted().equals(waiter.dependencies.certain())
          && outOfTurn.runsOnlyWanted()) {
        // Leave this task to the waiter, which can run it on its own stack.
        return;
      }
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

  @Override
  public void end(boolean served) {
    waiter.scheduler.advance(this, served ? Stage.IDLE : Stage.REFUSED);
    if (!served) {
      waiter.noteRefusal();
    }
  }

  void retryIfRefused() {
    if (isRefused()) {
      waiter.scheduler.advance(this, Stage.IDLE);
    }
  }
}
