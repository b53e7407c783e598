package jfuture.core;

/**
 * Keeps a worker that waits, with no timeout, from starving the work that it waits for. The rules:
 *
 * <ol type="a">
 *   <li>A worker runs work on its own stack only if it needs that work itself, its wait cannot end
 *       without it, and the host does not object. See {@link Cell#settlesOnlyAfter}.
 *   <li>Other work that would starve runs on a spare thread, in a place that a waiter lends. A
 *       waiter lends to what it depends on, one task at a time; and to a stranger when lanes hold
 *       each other up, with none of their workers running. It goes on as soon as its wait is over
 *       and any place is free. Spares end when idle.
 *   <li>No more blocks run at once than a lane has {@link Places}. One that has lent its place is
 *       not running. An actor has no place to lend, only that of the pool beneath it.
 *   <li>A deadlock is a cycle of futures, and nothing else: see {@link Deadlocks}.
 * </ol>
 *
 * <p>Where no spare can be had, as on a foreign executor, {@link LastResort} breaks the first rule.
 */
final class Helper {
  private final Cell<?> goal;
  private final Strand strand;
  private final Lender lender;
  private final Needs needs;
  private final LastResort lastResort;
  private final boolean mayNest;

  Helper(Cell<?> goal, Strand strand, Host.Parking parking) {
    this.goal = goal;
    this.strand = strand;
    this.lender = new Lender(goal, strand, parking);
    this.needs = lender.needs;
    this.lastResort = new LastResort(goal, strand, lender);
    this.mayNest = mayNest(goal, strand);
  }

  /**
   * The plain case, which needs no graph: the goal itself is queued. Answers whether it is done.
   */
  static boolean runGoal(Cell<?> goal, Strand strand) {
    if (goal instanceof Task<?, ?> task
        && task.isQueued()
        && !task.mayEndEarly()
        && mayNest(goal, strand)) {
      Errand errand = errandFor(task, strand, false);
      if (errand != null) {
        errand.runNested(strand);
      }
    }
    return goal.isDone();
  }

  /** A coroutine could be suspended with the nested work on its stack. */
  private static boolean mayNest(Cell<?> goal, Strand strand) {
    return goal.engine.host().allowsNestedWork()
        && strand.resumer() == null
        && !strand.mayEndEarly();
  }

  private static @Nullable Errand errandFor(Task<?, ?> task, Strand strand, boolean overdue) {
    Errand errand =
        Errand.of(task, lane -> lane.isServedBy(strand) && (overdue || lane.isStarved()));
    return errand != null && errand.runsOnlyWanted() ? errand : null;
  }

  /** Runs one task on this stack, or else lends the waiter's places. Answers whether it ran one. */
  boolean runOrLend() throws InterruptedException {
    needs.clearWakeUp();
    needs.refresh();
    boolean overdue = lastResort.update();
    Errand errand = ownWork(overdue);
    if (errand == null) {
      errand = lastResort.pick();
    }
    if (errand == null) {
      lender.lend();
      return false;
    }
    lender.takeBack();
    if (!goal.isDone()) {
      errand.runNested(strand);
    }
    return true;
  }

  private @Nullable Errand ownWork(boolean overdue) {
    Task<?, ?> task = mayNest ? needs.certain() : null;
    return task == null ? null : errandFor(task, strand, overdue);
  }

  /** How long the thread may park after {@link #runOrLend} ran nothing; changes wake it earlier. */
  long patienceNanos() {
    return needs.isWoken() ? 0 : lastResort.patienceNanos();
  }

  /** Returns once the waiter may run again. */
  void finish() throws InterruptedException {
    needs.close();
    lender.takeBack();
  }
}
