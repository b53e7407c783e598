package jfuture.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** The future of one message, from whichever of some channels has one first. */
public final class Receipt<V> extends Cell<V> {
  /** This receipt's place in the line at one channel. */
  static final class Taker<V> {
    private final Receipt<V> receipt;
    private final Channel<V> channel;
    private final int index;
    private final BiFunction<Integer, V, V> shape;

    private Taker(
        Receipt<V> receipt, Channel<V> channel, int index, BiFunction<Integer, V, V> shape) {
      this.receipt = receipt;
      this.channel = channel;
      this.index = index;
      this.shape = shape;
    }

    boolean isWaiting() {
      return !receipt.isDone();
    }

    /** Whether it took the message. */
    boolean offer(V message, Cascade cascade) {
      return isWaiting() && receipt.settle(shape.apply(index, message), cascade);
    }

    /** The channel is closed and drained. The receipt fails once all of its channels are. */
    void channelEnded(Cascade cascade) {
      if (receipt.openChannels.decrementAndGet() == 0) {
        receipt.fail(Channel.closedError(), cascade);
      }
    }
  }

  private final AtomicInteger openChannels;
  private volatile List<Taker<V>> takers = List.of();

  private Receipt(Engine engine, int channels) {
    super(engine);
    openChannels = new AtomicInteger(channels);
  }

  /** {@code shape} makes the value from a channel's index and its message, and must not throw. */
  public static <V> Cell<V> ofFirst(
      Engine engine, List<Channel<V>> channels, BiFunction<Integer, V, V> shape) {
    Receipt<V> receipt = new Receipt<>(engine, channels.size());
    List<Taker<V>> takers = new ArrayList<>(channels.size());
    for (int index = 0; index < channels.size(); index++) {
      takers.add(new Taker<>(receipt, channels.get(index), index, shape));
    }
    // Every ready channel has the same chance of being asked first.
    Collections.shuffle(takers, ThreadLocalRandom.current());
    receipt.takers = takers;
    Cascade cascade = new Cascade();
    for (Taker<V> taker : takers) {
      taker.channel.enlist(taker, cascade);
    }
    cascade.drain();
    return receipt;
  }

  @Override
  void afterSettled(Cascade cascade) {
    List<Taker<V>> enlisted = takers;
    takers = List.of();
    // Later, because one channel's lock may be held now, and the others must not be taken under it.
    if (enlisted.size() > 1 || failure() != null) {
      cascade.add(
          this,
          Listener.of((self, same) -> enlisted.forEach(taker -> taker.channel.forget(taker))));
    }
  }

  @Override
  String describe() {
    return "a message from a channel";
  }
}
