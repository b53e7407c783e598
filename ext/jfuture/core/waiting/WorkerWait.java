package jfuture.core.waiting;

import jfuture.core.cell.Cell;
import jfuture.core.task.Host;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;
import jfuture.core.util.StackHeadroom;

/** Keeps a worker that waits, with no timeout, from starving the work that it waits for. */
final class WorkerWait {
  private final Cell<?> goal;
  private final ThreadState thread;
  private final PermitLender lender;
  private final DependencyTracker dependencies;
  private final NoSpareFallback fallback;
  private final boolean mayNest;

  WorkerWait(Waits waits, Cell<?> goal, ThreadState thread, Host.Parking parking) {
    this.goal = goal;
    this.thread = thread;
    this.lender = new PermitLender(waits, goal, thread, parking);
    this.dependencies = lender.dependencies;
    this.fallback = new NoSpareFallback(thread, lender);
    this.mayNest = mayNest(waits, thread);
  }

  /**
   * A shortcut for the common case, in which the goal itself is a queued task that the waiter may
   * run. Returns whether the goal has settled.
   */
  static boolean runGoal(Waits waits, Cell<?> goal, ThreadState thread) {
    if (goal instanceof Task<?, ?> task
        && task.isQueued()
        && !task.mayEndEarly()
        && mayNest(waits, thread)) {
      OutOfTurnRun outOfTurn = outOfTurnFor(task, thread, false);
      if (outOfTurn != null) {
        outOfTurn.runNested(thread);
      }
    }
    return goal.isDone();
  }

  /**
   * Whether the waiter may run a task on its own stack. It may not inside a coroutine, which could
   * be suspended with that task unfinished, nor if a deadline or a token could end the wait.
   */
  private static boolean mayNest(Waits waits, ThreadState thread) {
    return waits.allowsNestedWork() && thread.resumer() == null && !thread.mayEndEarly();
  }

  private static @Nullable OutOfTurnRun outOfTurnFor(
      Task<?, ?> task, ThreadState thread, boolean overdue) {
    OutOfTurnRun outOfTurn =
        OutOfTurnRun.of(
            task,
            lane -> lane.isServedBy(thread) && !lane.isPaced && (overdue || lane.isStarved()));
    return outOfTurn != null && outOfTurn.runsOnlyWanted() ? outOfTurn : null;
  }

  /** Runs one task on this stack, or else lends the permits. Answers whether it ran one. */
  boolean runOrLend() throws InterruptedException {
    dependencies.clearWakeUp();
    dependencies.refresh();
    boolean overdue = fallback.update();
    OutOfTurnRun outOfTurn = ownWork(overdue);
    if (outOfTurn == null) {
      outOfTurn = fallback.pick();
    }
    if (outOfTurn == null) {
      if (!lender.hasLent()) {
        // Overflow a nearly full stack now. An overflow in the middle of lending would lose the
        // permits.
        StackHeadroom.ensure();
      }
      lender.lend();
      return false;
    }
    lender.takeBack();
    assert lender.holdsItsPermits() : Invariants.broken("nested work runs in the reader's permits");
    if (!goal.isDone()) {
      outOfTurn.runNested(thread);
    }
    return true;
  }

  private @Nullable OutOfTurnRun ownWork(boolean overdue) {
    Task<?, ?> task = mayNest ? dependencies.certain() : null;
    return task == null ? null : outOfTurnFor(task, thread, overdue);
  }

  /** How long the thread may park after {@link #runOrLend} ran nothing; changes wake it earlier. */
  long patienceNanos() {
    return dependencies.isWoken() ? 0 : fallback.patienceNanos();
  }

  /** Returns once the waiter may run again. */
  void finish() throws InterruptedException {
    dependencies.close();
    lender.takeBack();
  }
}
