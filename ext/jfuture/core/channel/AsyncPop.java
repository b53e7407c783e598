package jfuture.core.channel;

import java.util.List;
import java.util.function.BiFunction;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Revocable;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * A pop whose future a user has, and may stop reading. It then leaves its lines, or puts its
 * message back. A cell settles only once, so in the second case a successor takes its place.
 */
public final class AsyncPop<V> extends PendingPop<V> implements Revocable {
  private record Taken<V>(Channel<V> channel, V message) {}

  // All guarded by this, which is taken after a channel's lock.
  private int demands;
  private boolean isInLine;
  private @Nullable Taken<V> returnable;
  private @Nullable AsyncPop<V> successor;

  private AsyncPop(
      Environment environment, List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    super(environment, channels, shape);
  }

  /** {@code shape} makes the value from a channel's index and its message, and must not throw. */
  public static <V> Cell<V> ofFirst(
      Environment environment, List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    AsyncPop<V> pop = new AsyncPop<>(environment, channels, shape);
    pop.isInLine = true;
    return pop.start();
  }

  /** The pop that its future now stands for. */
  public synchronized AsyncPop<V> latest() {
    return successor == null ? this : successor.latest();
  }

  /** A reader is about to use the value. Returns false if the message has been put back. */
  public synchronized boolean keep() {
    returnable = null;
    return successor == null;
  }

  @Override
  synchronized boolean take(Waiter waiter, V message, Trampoline trampoline) {
    boolean taken = super.take(waiter, message, trampoline);
    returnable = taken ? new Taken<>(waiter.channel, message) : returnable;
    return taken;
  }

  @Override
  public void demand(Trampoline trampoline) {
    List<Waiter> places;
    synchronized (this) {
      demands++;
      places = isInLine || isDone() ? List.of() : newPlaces();
      isInLine = true;
    }
    enlist(places, trampoline);
  }

  @Override
  public synchronized void loseInterest(Trampoline trampoline) {
    if (--demands == 0) {
      isInLine = false;
      leaveLines(trampoline);
    }
  }

  @Override
  public void giveBack(Trampoline trampoline) {
    Taken<V> taken;
    synchronized (this) {
      taken = returnable;
      if (demands > 0 || taken == null) {
        return;
      }
      returnable = null;
      successor = new AsyncPop<>(environment, channels, shape);
    }
    taken.channel().putBack(List.of(taken.message()));
  }
}
