package jfuture.core.channel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import jfuture.core.cell.Answerable;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** The future of one message, from whichever of some channels has one first. */
public class PendingPop<V> extends Cell<V> implements Answerable {
  /** This pop's place in the line at one channel. */
  final class Waiter {
    final Channel<V> channel;
    private final int index;
    private final AtomicInteger openChannels;
    private volatile boolean hasLeft;

    private Waiter(int index, AtomicInteger openChannels) {
      this.channel = channels.get(index);
      this.index = index;
      this.openChannels = openChannels;
    }

    boolean isWaiting() {
      return !hasLeft && !isDone();
    }

    /** Offers a message to this pop. Returns false if the pop does not take it. */
    boolean offer(V message, Trampoline trampoline) {
      return take(this, message, trampoline);
    }

    /** The channel is closed and drained. The pop fails once all of its channels are. */
    void channelEnded(Trampoline trampoline) {
      environment.ordering.received(channel, channel, PendingPop.this);
      if (openChannels.decrementAndGet() == 0 && !hasLeft) {
        fail(Channel.closedError(), trampoline);
      }
    }
  }

  final List<Channel<V>> channels;

  /** Makes the value from a channel's index and its message, and must not throw. */
  final BiFunction<Integer, V, V> shape;

  private volatile List<Waiter> waiters = List.of();

  PendingPop(Environment environment, List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    super(environment);
    this.channels = channels;
    this.shape = shape;
    channels.forEach(environment.ordering::release);
  }

  /** It is called under the waiter's channel's lock. */
  boolean take(Waiter waiter, V message, Trampoline trampoline) {
    if (!waiter.isWaiting()) {
      return false;
    }
    environment.ordering.received(waiter.channel, message, this);
    return settle(shape.apply(waiter.index, message), trampoline);
  }

  /** Makes the places, which the caller then gives to {@link #enlist}. */
  final List<Waiter> newPlaces() {
    AtomicInteger open = new AtomicInteger(channels.size());
    List<Waiter> all = new ArrayList<>(channels.size());
    channels.forEach(channel -> all.add(new Waiter(all.size(), open)));
    // Shuffle, so that each channel that has a message has the same chance of being chosen.
    Collections.shuffle(all, ThreadLocalRandom.current());
    waiters = all;
    return all;
  }

  final void enlist(List<Waiter> places, Trampoline trampoline) {
    places.forEach(waiter -> waiter.channel.enlist(waiter, trampoline));
  }

  final Cell<V> start() {
    Trampoline.run(trampoline -> enlist(newPlaces(), trampoline));
    return this;
  }

  /** The lines are left from the trampoline, because no thread may hold two channels' locks. */
  final void leaveLines(Trampoline trampoline) {
    List<Waiter> enlisted = waiters;
    waiters = List.of();
    enlisted.forEach(waiter -> waiter.hasLeft = true);
    trampoline.add(
        this,
        Listener.of((self, same) -> enlisted.forEach(waiter -> waiter.channel.forget(waiter))));
  }

  @Override
  protected final void afterSettled(Trampoline trampoline) {
    if (channels.size() > 1 || failure() != null) {
      leaveLines(trampoline);
    }
  }

  @Override
  public final @Nullable Object birthplace() {
    Object first = channels.get(0).birthplace;
    return channels.stream().allMatch(one -> first != null && first.equals(one.birthplace))
        ? first
        : null;
  }

  @Override
  public final boolean isDormant() {
    return true;
  }

  @Override
  public final String describe() {
    return "a message from a channel";
  }
}
