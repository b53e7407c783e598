package jfuture.core.channel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;

/** The future of one message, from whichever of some channels has one first. */
public final class PendingPop<V> extends Cell<V> {
  /** This pop's place in the line at one channel. */
  final class Waiter {
    private final Channel<V> channel;
    private final UnaryOperator<V> shape;

    private Waiter(Channel<V> channel, UnaryOperator<V> shape) {
      this.channel = channel;
      this.shape = shape;
    }

    boolean isWaiting() {
      return !isDone();
    }

    /**
     * Offers a message to this pop. Returns false if the pop has settled already, and so does not
     * take it.
     */
    boolean offer(V message, Trampoline trampoline) {
      return isWaiting() && settle(shape.apply(message), trampoline);
    }

    /** The channel is closed and drained. The pop fails once all of its channels are. */
    void channelEnded(Trampoline trampoline) {
      if (openChannels.decrementAndGet() == 0) {
        fail(Channel.closedError(), trampoline);
      }
    }
  }

  private final AtomicInteger openChannels;
  private volatile List<Waiter> waiters = List.of();

  private PendingPop(Environment environment, int channels) {
    super(environment);
    openChannels = new AtomicInteger(channels);
  }

  /** {@code shape} makes the value from a channel's index and its message, and must not throw. */
  public static <V> Cell<V> ofFirst(
      Environment environment, List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    return new PendingPop<V>(environment, channels.size()).enlist(channels, shape);
  }

  private Cell<V> enlist(List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    List<Waiter> all = new ArrayList<>(channels.size());
    for (Channel<V> channel : channels) {
      int index = all.size();
      all.add(new Waiter(channel, message -> shape.apply(index, message)));
    }
    // Shuffle, so that each channel that has a message has the same chance of being chosen.
    Collections.shuffle(all, ThreadLocalRandom.current());
    waiters = all;
    Trampoline.run(trampoline -> all.forEach(waiter -> waiter.channel.enlist(waiter, trampoline)));
    return this;
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    List<Waiter> enlisted = waiters;
    waiters = List.of();
    // Leave the other channels' lines later, from the trampoline. One channel's lock may be held
    // now, and no thread may hold two.
    if (enlisted.size() > 1 || failure() != null) {
      trampoline.add(
          this,
          Listener.of((self, same) -> enlisted.forEach(waiter -> waiter.channel.forget(waiter))));
    }
  }

  @Override
  public boolean isDormant() {
    return true;
  }

  @Override
  public String describe() {
    return "a message from a channel";
  }
}
