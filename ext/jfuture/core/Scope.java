package jfuture.core;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Owns the futures that are made inside one block, and theirs. As a cell it settles once that block
 * is over, those futures have settled, and their bodies have left.
 */
public final class Scope extends Cell<Boolean> {
  private static final String ENDED = "its scope has ended";

  /** Bounded, because a maker may be waiting for what its failed future was to bring. */
  private static final long GRACE_NANOS = 500_000_000;

  private final boolean interruptible;
  private final String source;
  private final Listener afterOtherListeners = Listener.of(this::memberSettled);

  // All guarded by this.
  private final Map<Cell<?>, @Nullable Maker> members = new LinkedHashMap<>();
  private final List<Cell<?>> failed = new ArrayList<>();
  private int sweepAt;
  private int outstanding;
  private boolean blockOver;
  private boolean closed;
  private @Nullable Throwable cause;

  public Scope(Engine engine, boolean interruptible, String source) {
    super(engine);
    this.source = source;
    this.interruptible = interruptible;
  }

  synchronized boolean isAborted() {
    return cause != null;
  }

  boolean isInterruptible() {
    return interruptible;
  }

  /**
   * Runs the scope's block on the caller's thread. It runs as a task, so that it can be cancelled
   * like any other, and it is cancelled with the task around it. The block must not throw.
   */
  public void runBlock(Strand strand, long deadlineNanos, Runnable block) {
    if (deadlineNanos != Durations.FOREVER || strand.mayEndEarly()) {
      noteEarlyEnd();
    }
    if (deadlineNanos != Durations.FOREVER) {
      Alarm.set(this, deadlineNanos, () -> abort(Limits.missedDeadline(deadlineNanos, this)));
    }
    Task<?, ?> outer = strand.running();
    if (outer != null) {
      CoreError error = new CoreError(CoreError.Kind.CANCELLED, "the scope's own future has ended");
      Limits.whileBothPending(
          outer,
          this,
          (same, cascade) -> {
            // A block that has left with this scope open has suspended it in a coroutine.
            if (outer.isRunning()) {
              abort(error, cascade);
            }
          });
    }
    Context outside = strand.context;
    Body.Internal<Runnable, Boolean> body =
        (same, work) ->
            engine.within(
                empty -> outside.in(this),
                () -> {
                  work.run();
                  return true;
                });
    Task<Runnable, Boolean> task = new Task<>(engine.inlineLane(), body, block);
    adopt(task, null);
    task.runUnqueued(strand);
  }

  /** Makes the block's result a member, so that the deadline covers the wait for it. */
  public <V> Cell<V> adoptResult(Cell<V> result) {
    Promise<V> follower = new Promise<>(engine);
    adopt(follower, null);
    follower.follow(result);
    return follower;
  }

  /** Waits for the members, and returns the error that ended the scope, if one did. */
  public Optional<Throwable> join(Strand strand) throws InterruptedException {
    List<Cell<?>> pending;
    synchronized (this) {
      blockOver = true;
      pending = currentMembers();
    }
    Cascade.run(
        cascade -> {
          review(cascade);
          // A lazy future that nothing started would otherwise keep the scope open for ever.
          pending.forEach(member -> member.demand(cascade));
        });
    try {
      Wait.asCleanUp(this, strand);
    } catch (Throwable interrupted) {
      abort(interrupted);
      throw interrupted;
    }
    synchronized (this) {
      return Optional.ofNullable(cause);
    }
  }

  void adopt(Cell<?> member, @Nullable Maker maker) {
    boolean late;
    boolean doomed;
    synchronized (this) {
      if (closed) {
        return;
      }
      members.put(member, maker);
      outstanding += member.standsForWork() ? 1 : 0;
      late = blockOver;
      doomed = cause != null;
    }
    if (mayEndEarly()) {
      member.noteEarlyEnd();
    }
    announce(member);
    Cascade cascade = new Cascade();
    member.listen(this, cascade);
    if (doomed) {
      member.settle(Failure.cancellation(ENDED), cascade);
    } else if (late) {
      member.demand(cascade);
    }
    cascade.drain();
  }

  /** Runs a member's body, which keeps the scope open even after the member is cancelled. */
  <I, V> V track(Maker maker, Body<I, V> body, Strand strand, I input) throws Throwable {
    synchronized (this) {
      outstanding++;
    }
    try {
      // After the count: the scope either waits for this body, or had cancelled it before.
      if (strand.isCancelled()) {
        throw new CoreError(CoreError.Kind.CANCELLED, ENDED);
      }
      V result = body.run(strand, input);
      Cell<V> returned = body.futureIn(result);
      if (returned != null) {
        // Its task takes it on only after the review below.
        returned.consumed = true;
      }
      return result;
    } finally {
      synchronized (this) {
        maker.leave().forEach(this::noteFailed);
        outstanding--;
      }
      Cascade.run(this::review);
    }
  }

  /** Cancels every member. The first cause is the one that the scope raises. */
  public void abort(Throwable error) {
    Cascade.run(cascade -> abort(error, cascade));
  }

  private void abort(Throwable error, Cascade cascade) {
    List<Cell<?>> doomed;
    synchronized (this) {
      if (closed || cause != null) {
        return;
      }
      cause = error;
      doomed = currentMembers();
    }
    cancelAll(doomed, ENDED, cascade);
  }

  /** A reader that waits for the member must get to mark it as consumed first. */
  @Override
  void onSettled(Cell<?> member, Cascade cascade) {
    cascade.add(member, afterOtherListeners);
  }

  private void memberSettled(Cell<?> member, Cascade cascade) {
    synchronized (this) {
      Maker maker = members.remove(member);
      outstanding -= member.standsForWork() ? 1 : 0;
      if (!closed && isUnconsumedFailure(member) && !beginGrace(maker, member)) {
        noteFailed(member);
      }
    }
    review(cascade);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The timer is too short to be worth withdrawing.
  private boolean beginGrace(@Nullable Maker maker, Cell<?> member) {
    if (maker == null || !maker.hold(member)) {
      return false;
    }
    try {
      engine.timers().after(GRACE_NANOS, () -> endGrace(maker, member));
      return true;
    } catch (RuntimeException | Error noThread) {
      maker.release(member);
      return false;
    }
  }

  /** Sweeps out those that have been read since, in constant time for each. */
  private synchronized void noteFailed(Cell<?> member) {
    if (failed.size() >= sweepAt) {
      failed.removeIf(old -> !isUnconsumedFailure(old));
      sweepAt = 2 * failed.size();
    }
    failed.add(member);
  }

  private void endGrace(Maker maker, Cell<?> member) {
    synchronized (this) {
      if (maker.release(member)) {
        noteFailed(member);
      }
    }
    Cascade.run(this::review);
  }

  private static boolean isUnconsumedFailure(Cell<?> member) {
    Failure failure = member.failure();
    return failure != null && failure.isUnread() && !member.consumed;
  }

  private void review(Cascade cascade) {
    List<Cell<?>> doomed = List.of();
    boolean ends;
    synchronized (this) {
      if (!blockOver || closed) {
        return;
      }
      Cell<?> culprit = failed.stream().filter(Scope::isUnconsumedFailure).findFirst().orElse(null);
      failed.clear();
      if (culprit != null && cause == null) {
        cause = Objects.requireNonNull(culprit.failure()).read();
        doomed = currentMembers();
      }
      // A combinator may have settled with the last member, and not have been heard from yet.
      ends = outstanding == 0 && members.keySet().stream().noneMatch(Cell::isDone);
      closed = ends;
    }
    cancelAll(doomed, ENDED, cascade);
    if (ends) {
      settle(true, cascade);
    }
  }

  @Override
  void forEachNeed(Consumer<Cell<?>> visitor) {
    currentMembers().stream().filter(Cell::standsForWork).forEach(visitor);
  }

  @Override
  void afterSettled(Cascade cascade) {
    currentMembers().forEach(watcher -> watcher.removeListener(this));
  }

  private synchronized List<Cell<?>> currentMembers() {
    return List.copyOf(members.keySet());
  }

  @Override
  String describe() {
    return "the scope at " + source;
  }
}
