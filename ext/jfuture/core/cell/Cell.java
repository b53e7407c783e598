package jfuture.core.cell;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import jfuture.core.util.Durations;
import jfuture.core.util.Fields;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * A result that arrives once: the state machine behind every kind of future. A cell is itself a
 * {@link Listener}, so it can depend on another cell without an extra object.
 */
public class Cell<V> extends Listener {
  private static final VarHandle STATE =
      Fields.handle(MethodHandles.lookup(), "state", Object.class);

  private static final VarHandle CONSUMED =
      Fields.handle(MethodHandles.lookup(), "consumed", boolean.class);

  private static final VarHandle GUARD = Fields.handle(MethodHandles.lookup(), "guard", byte.class);

  static final byte OPEN = 0;
  static final byte GUARDED = 1;
  static final byte ENDING = 2;

  public final Environment environment;

  /*
   * Pending:  null <-> one Listener -> a ListenerSet
   * Settled:  any of those -> the value or a Failure, for good
   *
   * One compare-and-set thus both publishes the outcome and takes the listeners.
   */
  private volatile @Nullable Object state;

  private long accessTimeoutNanos = Durations.FOREVER;

  private volatile boolean consumed;

  /** OPEN <-> GUARDED -> ENDING, and OPEN -> ENDING. See {@link HeldEnds}. */
  private volatile byte guard;

  public Cell(Environment environment) {
    this.environment = environment;
    environment.ordering.made(this);
  }

  public static <V> Cell<V> fulfilled(Environment environment, V value) {
    Cell<V> cell = new Cell<>(environment);
    cell.state = value;
    return cell;
  }

  public final boolean isDone() {
    return isOutcome(state);
  }

  /** The value, which is never itself a cell. Null while pending or after a failure. */
  @SuppressWarnings("unchecked")
  public final @Nullable V value() {
    Object current = state;
    return current instanceof Listener || current instanceof Failure ? null : (V) current;
  }

  public final @Nullable Failure failure() {
    return state instanceof Failure failure ? failure : null;
  }

  public final long accessTimeoutNanos() {
    return accessTimeoutNanos;
  }

  /**
   * Sets the access timeout, which limits each consumer's wait. Call this before the cell is
   * shared.
   */
  public final void limitAccess(long nanos) {
    accessTimeoutNanos = nanos;
  }

  /** Cancels the cell. Returns false if it had already settled, or its work is committing. */
  public final boolean cancel(String reason) {
    return Trampoline.call(trampoline -> cancel(reason, trampoline));
  }

  public final boolean cancel(String reason, Trampoline trampoline) {
    return !isDone()
        && !(beginEnding() && environment.heldEnds.holdsBack(this, later -> cancel(reason, later)))
        && settle(Failure.cancellation(reason), trampoline);
  }

  /** Whether it has been cancelled, or has passed its deadline. */
  public final boolean wasEndedEarly() {
    return guard == ENDING;
  }

  /** Returns true if the cell is guarded, so that {@link HeldEnds} has to decide. */
  final boolean beginEnding() {
    return (byte) GUARD.compareAndExchange(this, OPEN, ENDING) == GUARDED;
  }

  final boolean tryGuard() {
    return (byte) GUARD.compareAndExchange(this, OPEN, GUARDED) != ENDING;
  }

  final boolean isGuarded() {
    return guard == GUARDED;
  }

  final void setGuard(byte next) {
    guard = next;
  }

  /**
   * Cancels the newest first. Cancelling an older cell can free a worker, which would otherwise
   * start a newer one that is about to be cancelled.
   */
  public static void cancelAll(
      List<? extends Cell<?>> oldestFirst, String reason, Trampoline trampoline) {
    for (int i = oldestFirst.size() - 1; i >= 0; i--) {
      oldestFirst.get(i).cancel(reason, trampoline);
    }
  }

  public final boolean fail(Throwable error) {
    return Trampoline.call(trampoline -> fail(error, trampoline));
  }

  public final boolean fail(Throwable error, Trampoline trampoline) {
    if (isDone()) {
      return false;
    }
    Failure failure = Failure.tracked(environment, error, originOfWork());
    boolean won = settle(failure, trampoline);
    if (!won) {
      failure.read();
    }
    return won;
  }

  /** What is known of the work's creator, for the report of a failure that nothing reads. */
  protected @Nullable Object originOfWork() {
    return null;
  }

  public final boolean settle(Object outcome) {
    return Trampoline.call(trampoline -> settle(outcome, trampoline));
  }

  /** Publishes a value or a {@link Failure}; the listeners run when the trampoline is drained. */
  public boolean settle(Object outcome, Trampoline trampoline) {
    assert isOutcome(outcome) : Invariants.broken("a value is never a cell");
    Object before;
    do {
      before = state;
      if (isOutcome(before)) {
        return false;
      }
    } while (!STATE.compareAndSet(this, before, outcome));
    afterSettled(trampoline);
    if (before != null) {
      trampoline.add(this, (Listener) before);
    }
    return true;
  }

  /** The value or {@link Failure} of a settled cell. */
  public final Object outcome() {
    Object current = state;
    if (current == null || current instanceof Listener) {
      throw new IllegalStateException("still pending");
    }
    return current;
  }

  /** Runs once, before the listeners: stop what this cell owns, and drop every reference. */
  protected void afterSettled(Trampoline trampoline) {}

  /** By default, a cell that listens to another one takes over that one's outcome. */
  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    settle(source.outcome(), trampoline);
  }

  /**
   * Has the listener called when this cell settles. If it has settled already, the call is added to
   * the trampoline.
   */
  public final void listen(Listener listener, Trampoline trampoline) {
    if (!addListener(listener)) {
      trampoline.add(this, listener);
    }
  }

  /**
   * Adds a listener. Returns false if the cell has settled, in which case the listener is never
   * called.
   */
  public final boolean addListener(Listener listener) {
    boolean added = store(listener);
    if (added && !listener.isWatcher()) {
      catchUp();
    }
    return added;
  }

  private boolean store(Listener listener) {
    while (true) {
      Object before = state;
      if (before instanceof ListenerSet set) {
        return set.add(listener);
      }
      if (isOutcome(before)) {
        return false;
      }
      Listener after = before == null ? listener : new ListenerSet((Listener) before, listener);
      if (STATE.compareAndSet(this, before, after)) {
        return true;
      }
    }
  }

  /** Removes a listener. It may still be called if the cell is settling at this very moment. */
  public final void removeListener(Listener listener) {
    Object before;
    do {
      before = state;
    } while (before == listener && !STATE.compareAndSet(this, before, null));
    if (before instanceof ListenerSet set) {
      set.remove(listener);
    }
  }

  public final boolean hasListeners() {
    return state instanceof Listener;
  }

  public final boolean hasListener(Listener listener) {
    Object current = state;
    return current instanceof ListenerSet set ? set.contains(listener) : listener.equals(current);
  }

  /**
   * Whether a listener wants the outcome itself. A watcher, which only looks on, does not count.
   */
  public final boolean hasConsumers() {
    return state instanceof Listener listener
        && (listener instanceof ListenerSet set ? set.hasConsumers() : !listener.isWatcher());
  }

  /** The only listener that wants the outcome itself, or null if there is none or more than one. */
  public final @Nullable Listener soleConsumer() {
    Object current = state;
    if (current instanceof ListenerSet set) {
      return set.soleConsumer();
    }
    return current instanceof Listener listener && !listener.isWatcher() ? listener : null;
  }

  /**
   * Call this before reading the state of a cell that you do not listen to. A task in a compressed
   * chain learns its outcome only when it is asked.
   */
  public void catchUp() {}

  /**
   * What a callback or combinator listens to: this cell, or a view of it that fails when the access
   * timeout runs out. A consumer that loses interest calls {@link #release} on the result.
   */
  public final Cell<V> consume(Trampoline trampoline) {
    CONSUMED.setRelease(this, true);
    demand(trampoline);
    return accessTimeoutNanos == Durations.FOREVER || isDone()
        ? this
        : TimedView.of(this, trampoline);
  }

  /**
   * Notes that a callback, a combinator or a reader will handle the failure, so that a scope need
   * not.
   */
  public final void markConsumed() {
    consumed = true;
  }

  public final boolean isConsumed() {
    return consumed;
  }

  public final boolean hasUnclaimedFailure() {
    return state instanceof Failure failure && failure.isUnread() && !consumed;
  }

  /** Tells the cell that someone wants its outcome. This is what starts a lazy future. */
  public void demand(Trampoline trampoline) {}

  /**
   * Whether the cell waits for some code to act on it, as a promise or an unread lazy future does.
   * That may never happen.
   */
  public boolean isDormant() {
    return false;
  }

  public void release(Listener consumer, Trampoline trampoline) {
    removeListener(consumer);
  }

  /** Visits the cells that must make progress for this one to settle. */
  public void forEachDependency(Consumer<Cell<?>> visitor) {}

  public Dependence dependence() {
    return Dependence.ALL;
  }

  /**
   * Tells the workers that wait for this cell of a new dependency. Call it only once {@link
   * #forEachDependency} shows that dependency. Passing the cell itself means that it was queued, or
   * has lost a dependency.
   */
  public final void announce(Cell<?> dependency) {
    if (state instanceof Listener listener) {
      listener.onDependency(dependency);
    }
  }

  /** Says what is pending, for a timeout's or a deadlock's message. */
  public String describe() {
    return "a future";
  }

  public final TimeoutException timeoutAfter(long nanos) {
    return new TimeoutException(
        "timed out after " + Durations.describe(nanos) + " waiting for " + describe());
  }

  private static boolean isOutcome(@Nullable Object state) {
    return state != null && !(state instanceof Listener);
  }
}
