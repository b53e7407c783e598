package jfuture.core.scope;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Revocable;
import jfuture.core.cell.Trampoline;
import jfuture.core.compose.EarlyEnd;
import jfuture.core.compose.Promise;
import jfuture.core.pool.Pools;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * Owns the futures that are made inside one block, and theirs. As a cell it settles once that block
 * is over, those futures have settled, and their bodies have left.
 */
public final class Scope extends Cell<Boolean> {
  private static final String ENDED = "its scope has ended";

  final boolean interruptible;

  private final Pools pools;
  private final String source;

  /**
   * Stands for the scope's own block as a creator. It holds no failure back, because failures count
   * only after that block is over.
   */
  private final ScopedRun ownBlock = new ScopedRun(this, false);

  private final Listener afterOtherListeners = Listener.of(this::memberSettled);

  private final Runnable lookAgain = this::reviewNow;

  // All guarded by this.
  private final Map<Cell<?>, ScopedRun> members = new LinkedHashMap<>();
  private final List<Cell<?>> failed = new ArrayList<>();
  private final Set<ScopedRun> holding = new LinkedHashSet<>(0);
  private final ScopedJobs jobs = new ScopedJobs();
  private int sweepAt;
  private int outstanding;
  private boolean blockOver;
  private boolean closed;
  private @Nullable Throwable cause;

  public Scope(Pools pools, boolean interruptible, String source) {
    super(pools.engine);
    this.pools = pools;
    this.source = source;
    this.interruptible = interruptible;
    ownBlock.leave();
  }

  synchronized boolean isAborted() {
    return cause != null;
  }

  /**
   * Runs the scope's block on the caller's thread. It runs as a task, so that it can be cancelled
   * like any other, and it is cancelled with the task around it. The block must not throw.
   */
  public void runBlock(ThreadState thread, long deadlineNanos, Runnable block) {
    if (deadlineNanos != Durations.FOREVER) {
      CellTimer.set(this, deadlineNanos, () -> abort(EarlyEnd.missedDeadline(deadlineNanos, this)));
    }
    Task<?, ?> outer = thread.running();
    if (outer != null) {
      CoreError error = new CoreError(CoreError.Kind.CANCELLED, "the scope's own future has ended");
      EarlyEnd.whileBothPending(
          outer,
          this,
          (same, trampoline) -> {
            // Abort only while the outer task is running. If it has ended with this scope still
            // open, the scope is suspended in a coroutine that lives on.
            if (outer.isRunning()) {
              abort(error, trampoline);
            }
          });
    }
    Context outside = thread.context();
    Body.Internal<Runnable, Boolean> body =
        (same, work) ->
            pools.engine.within(
                empty -> outside.in(ownBlock),
                () -> {
                  work.run();
                  return true;
                });
    Task<Runnable, Boolean> task = new Task<>(pools.inlineLane, body, block);
    adopt(task, ownBlock);
    Runner.runUnqueued(task);
  }

  /**
   * Makes the future that the block has returned a member, so that the deadline also applies to
   * waiting for it.
   */
  public <V> Cell<V> adoptResult(Cell<V> result) {
    Promise<V> follower = new Promise<>(environment);
    adopt(follower, ownBlock);
    follower.follow(result);
    return follower;
  }

  /** Waits for the members, and returns the error that ended the scope, if one did. */
  public Optional<Throwable> join() throws InterruptedException {
    List<Cell<?>> pending;
    synchronized (this) {
      blockOver = true;
      pending = currentMembers();
    }
    Trampoline.run(
        trampoline -> {
          review(trampoline);
          // A lazy future that nothing started would otherwise keep the scope open for ever.
          pending.stream().filter(Scope::isWork).forEach(member -> member.demand(trampoline));
        });
    try {
      pools.waits.asCleanUp(this);
      environment.ordering.acquire(this);
    } catch (Throwable interrupted) {
      abort(interrupted);
      throw interrupted;
    }
    synchronized (this) {
      return Optional.ofNullable(cause);
    }
  }

  void adopt(Cell<?> member, ScopedRun creator) {
    boolean late;
    boolean doomed;
    synchronized (this) {
      if (closed) {
        return;
      }
      members.put(member, creator);
      jobs.adopted(member);
      outstanding += isWork(member) ? 1 : 0;
      late = blockOver;
      doomed = cause != null;
    }
    announce(member);
    Trampoline trampoline = new Trampoline();
    member.listen(this, trampoline);
    if (doomed) {
      member.cancel(ENDED, trampoline);
    } else if (late && isWork(member)) {
      member.demand(trampoline);
    }
    trampoline.drain();
  }

  /**
   * Runs a member's body, and keeps the scope open until that body has ended, even if the member is
   * cancelled meanwhile.
   */
  <I, V> V track(ScopedRun creator, Body<I, V> body, ThreadState thread, I input) throws Throwable {
    synchronized (this) {
      outstanding++;
    }
    try {
      // This check follows the count. So either the scope waits for this body, or it had already
      // cancelled the future and the body does not start.
      if (thread.isCancelled()) {
        throw new CoreError(CoreError.Kind.CANCELLED, ENDED);
      }
      V result = body.run(thread, input);
      Cell<V> returned = body.futureIn(result);
      if (returned != null) {
        // The task is about to follow this future, but only after the review below. Without this
        // mark, the review would take its failure for an unhandled one.
        returned.markConsumed();
      }
      return result;
    } finally {
      environment.ordering.pass(Objects.requireNonNull(thread.current()), this);
      synchronized (this) {
        release(creator);
        outstanding--;
      }
      // Do not look whether the periodic jobs should end. This body's task has not settled yet, so
      // it still counts as other work.
      Trampoline.run(trampoline -> review(false, trampoline));
    }
  }

  /** Cancels every member. The first cause is the one that the scope raises. */
  public void abort(Throwable error) {
    Trampoline.run(trampoline -> abort(error, trampoline));
  }

  private void abort(Throwable error, Trampoline trampoline) {
    List<Cell<?>> doomed;
    synchronized (this) {
      if (closed || cause != null) {
        return;
      }
      cause = error;
      doomed = currentMembers();
    }
    cancelAll(doomed, ENDED, trampoline);
  }

  /**
   * Handles the member after its other listeners. A reader that is waiting for it must first get
   * the chance to mark its failure as handled.
   */
  @Override
  protected void onSettled(Cell<?> member, Trampoline trampoline) {
    trampoline.add(member, afterOtherListeners);
  }

  private void memberSettled(Cell<?> member, Trampoline trampoline) {
    synchronized (this) {
      ScopedRun creator = members.remove(member);
      jobs.settled(member);
      outstanding -= isWork(member) ? 1 : 0;
      if (!closed && member.hasUnclaimedFailure() && !holdBack(creator, member)) {
        noteFailed(member);
      }
    }
    review(trampoline);
  }

  /** While a failure is held back, any new wait may bring the scope to an {@link Impasse}. */
  private boolean holdBack(@Nullable ScopedRun creator, Cell<?> member) {
    if (creator == null || !creator.hold(member)) {
      return false;
    }
    holding.add(creator);
    pools.engine.onNewDependency.add(lookAgain);
    return true;
  }

  private void release(ScopedRun creator) {
    creator.leave().forEach(this::noteFailed);
    if (holding.remove(creator) && holding.isEmpty()) {
      pools.engine.onNewDependency.remove(lookAgain);
    }
  }

  /**
   * Remembers a failed member. Now and then it drops those whose failure has been handled since,
   * which takes constant time on average.
   */
  private synchronized void noteFailed(Cell<?> member) {
    if (failed.size() >= sweepAt) {
      failed.removeIf(old -> !old.hasUnclaimedFailure());
      sweepAt = 2 * failed.size();
    }
    failed.add(member);
  }

  /** A combinator only watches other futures, and a pop may be given up. Neither is waited for. */
  static boolean isWork(Cell<?> member) {
    return !(member instanceof Revocable);
  }

  private void reviewNow() {
    Trampoline.run(this::review);
  }

  void review(Trampoline trampoline) {
    review(true, trampoline);
  }

  private void review(boolean jobsMayBeDue, Trampoline trampoline) {
    List<Cell<?>> doomed;
    boolean ends;
    synchronized (this) {
      if (!blockOver || closed) {
        return;
      }
      if (!holding.isEmpty() && Impasse.holds(this, members.keySet())) {
        List.copyOf(holding).stream().filter(ScopedRun::holdsUnclaimed).forEach(this::release);
      }
      Cell<?> culprit = failed.stream().filter(Cell::hasUnclaimedFailure).findFirst().orElse(null);
      failed.clear();
      if (culprit != null && cause == null) {
        cause = Objects.requireNonNull(culprit.failure()).read();
        doomed = currentMembers();
      } else {
        doomed = jobsMayBeDue ? jobs.dueToEnd(members) : List.of();
      }
      // A combinator may have settled together with the last member, without having told the scope
      // yet. It might have failed, so wait for that.
      ends = outstanding == 0 && members.keySet().stream().noneMatch(Cell::isDone);
      closed = ends;
    }
    assert !Thread.holdsLock(this)
        : Invariants.broken("a scope cancels and settles outside its lock");
    cancelAll(doomed, ENDED, trampoline);
    if (ends) {
      settle(true, trampoline);
    }
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    currentMembers().stream().filter(Scope::isWork).forEach(visitor);
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    currentMembers().forEach(watcher -> watcher.removeListener(this));
  }

  private synchronized List<Cell<?>> currentMembers() {
    return List.copyOf(members.keySet());
  }

  @Override
  public String describe() {
    return "the scope at " + source;
  }
}
