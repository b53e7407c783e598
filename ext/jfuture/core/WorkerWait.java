package jfuture.core;

/**
 * Keeps a worker that waits, with no timeout, from starving the work that it waits for. The rules:
 *
 * <ol type="a">
 *   <li>A worker runs work on its own stack only if it needs that work itself, its wait cannot end
 *       without it, and the host does not object. See {@link Dependence#CHAINED}.
 *   <li>Other work that would starve runs on a spare thread, in a permit that a waiter lends. A
 *       waiter lends to what it depends on, one task at a time; and to a stranger when lanes hold
 *       each other up, with none of their workers running. It goes on as soon as its wait is over
 *       and any permit is free. Spares end when idle.
 *   <li>No more blocks run at once than a lane has {@link Permits}. One that has lent its permit is
 *       not running. An actor has no permit to lend, only that of the pool beneath it.
 *   <li>A deadlock is a cycle of futures, and nothing else: see {@link Deadlocks}.
 * </ol>
 *
 * <p>Where no spare can be had, as on a foreign executor, {@link NoSpareFallback} breaks the first
 * rule.
 */
final class WorkerWait {
  private final Cell<?> goal;
  private final ThreadState thread;
  private final PermitLender lender;
  private final DependencyTracker dependencies;
  private final NoSpareFallback fallback;
  private final boolean mayNest;

  WorkerWait(Cell<?> goal, ThreadState thread, Host.Parking parking) {
    this.goal = goal;
    this.thread = thread;
    this.lender = new PermitLender(goal, thread, parking);
    this.dependencies = lender.dependencies;
    this.fallback = new NoSpareFallback(goal, thread, lender);
    this.mayNest = mayNest(goal, thread);
  }

  /**
   * The plain case, which needs no graph: the goal itself is queued. Answers whether it is done.
   */
  static boolean runGoal(Cell<?> goal, ThreadState thread) {
    if (goal instanceof Task<?, ?> task
        && task.isQueued()
        && !task.mayEndEarly()
        && mayNest(goal, thread)) {
      OutOfTurnRun outOfTurn = outOfTurnFor(task, thread, false);
      if (outOfTurn != null) {
        outOfTurn.runNested(thread);
      }
    }
    return goal.isDone();
  }

  /** A coroutine could be suspended with the nested work on its stack. */
  private static boolean mayNest(Cell<?> goal, ThreadState thread) {
    return goal.engine.host().allowsNestedWork()
        && thread.resumer() == null
        && !thread.mayEndEarly();
  }

  private static @Nullable OutOfTurnRun outOfTurnFor(
      Task<?, ?> task, ThreadState thread, boolean overdue) {
    OutOfTurnRun outOfTurn =
        OutOfTurnRun.of(task, lane -> lane.isServedBy(thread) && (overdue || lane.isStarved()));
    return outOfTurn != null && outOfTurn.runsOnlyWanted() ? outOfTurn : null;
  }

  /**
   * Runs one task on this stack, or else lends the waiter's permits. Answers whether it ran one.
   */
  boolean runOrLend() throws InterruptedException {
    dependencies.clearWakeUp();
    dependencies.refresh();
    boolean overdue = fallback.update();
    OutOfTurnRun outOfTurn = ownWork(overdue);
    if (outOfTurn == null) {
      outOfTurn = fallback.pick();
    }
    if (outOfTurn == null) {
      lender.lend();
      return false;
    }
    lender.takeBack();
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
