package jfuture.core.scope;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.task.ThreadState;

/**
 * One run of a block in a {@link Scope}, as the creator of further members. A member can fail
 * before its creator has reached the line that reads it, so that failure is held back from the
 * scope until the creator has ended. Guarded by the scope.
 */
final class ScopedRun implements Context.Owner {
  /** Whether it is a periodic job's run, or descends from one. */
  final boolean isPeriodic;

  private final Scope scope;
  private final Set<Cell<?>> held = new LinkedHashSet<>();
  private int sweepAt = 1;
  private boolean left;

  ScopedRun(Scope scope, boolean isPeriodic) {
    this.scope = scope;
    this.isPeriodic = isPeriodic;
  }

  @Override
  public boolean isInterruptible() {
    return scope.interruptible;
  }

  @Override
  public boolean isAborted() {
    return scope.isAborted();
  }

  @Override
  public Cell<?> scope() {
    return scope;
  }

  @Override
  public void adopt(Cell<?> future) {
    scope.adopt(future, this);
  }

  @Override
  public Context.Owner forPeriodicWork() {
    ScopedRun job = new ScopedRun(scope, true);
    job.leave();
    return job;
  }

  @Override
  public void onFollowing(Trampoline trampoline) {
    scope.review(trampoline);
  }

  @Override
  public <I, V> V run(Context creators, Body<I, V> body, ThreadState thread, I input)
      throws Throwable {
    ScopedRun run = new ScopedRun(scope, isPeriodic);
    thread.swapContext(creators.in(run));
    return scope.track(run, body, thread, input);
  }

  /**
   * Holds a member's failure back from the scope. Returns false if the block has ended, and so will
   * never read it.
   */
  boolean hold(Cell<?> failed) {
    if (held.size() >= sweepAt && holdsUnclaimed()) {
      sweepAt = 2 * held.size();
    }
    return !left && held.add(failed);
  }

  boolean holdsUnclaimed() {
    held.removeIf(failed -> !failed.hasUnclaimedFailure());
    return !held.isEmpty();
  }

  /** Notes that the block has ended, and returns the failures that were held back for it. */
  List<Cell<?>> leave() {
    List<Cell<?>> failures = List.copyOf(held);
    held.clear();
    left = true;
    return failures;
  }
}
