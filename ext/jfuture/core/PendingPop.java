package jfuture.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** The future of one message, from whichever of some channels has one first. */
public final class PendingPop<V> extends Cell<V> {
  /** This pop's place in the line at one channel. */
  static final class Waiter<V> {
    private final PendingPop<V> pop;
    private final Channel<V> channel;
    private final int index;
    private final BiFunction<Integer, V, V> shape;

    private Waiter(
        PendingPop<V> pop, Channel<V> channel, int index, BiFunction<Integer, V, V> shape) {
      this.pop = pop;
      this.channel = channel;
      this.index = index;
      this.shape = shape;
    }

    boolean isWaiting() {
      return !pop.isDone();
    }

    /** Whether it took the message. */
    boolean offer(V message, Trampoline trampoline) {
      return isWaiting() && pop.settle(shape.apply(index, message), trampoline);
    }

    /** The channel is closed and drained. The pop fails once all of its channels are. */
    void channelEnded(Trampoline trampoline) {
      if (pop.openChannels.decrementAndGet() == 0) {
        pop.fail(Channel.closedError(), trampoline);
      }
    }
  }

  private final AtomicInteger openChannels;
  private volatile List<Waiter<V>> waiters = List.of();

  private PendingPop(Environment environment, int channels) {
    super(environment);
    openChannels = new AtomicInteger(channels);
  }

  /** {@code shape} makes the value from a channel's index and its message, and must not throw. */
  public static <V> Cell<V> ofFirst(
      Environment environment, List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    PendingPop<V> pop = new PendingPop<>(environment, channels.size());
    List<Waiter<V>> waiters = new ArrayList<>(channels.size());
    for (int index = 0; index < channels.size(); index++) {
      waiters.add(new Waiter<>(pop, channels.get(index), index, shape));
    }
    // Every ready channel has the same chance of being asked first.
    Collections.shuffle(waiters, ThreadLocalRandom.current());
    pop.waiters = waiters;
    Trampoline trampoline = new Trampoline();
    for (Waiter<V> waiter : waiters) {
      waiter.channel.enlist(waiter, trampoline);
    }
    trampoline.drain();
    return pop;
  }

  @Override
  void afterSettled(Trampoline trampoline) {
    List<Waiter<V>> enlisted = waiters;
    waiters = List.of();
    // Later, because one channel's lock may be held now, and the others must not be taken under it.
    if (enlisted.size() > 1 || failure() != null) {
      trampoline.add(
          this,
          Listener.of((self, same) -> enlisted.forEach(waiter -> waiter.channel.forget(waiter))));
    }
  }

  @Override
  String describe() {
    return "a message from a channel";
  }
}
