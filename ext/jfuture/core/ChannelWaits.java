package jfuture.core;

import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** The waiting forms of a channel's operations. One that gives up leaves the channel as it was. */
public final class ChannelWaits {
  private ChannelWaits() {}

  /** Throws a {@link CoreError} if the channel is closed. */
  public static <V> V push(Channel<V> channel, V message, Strand strand, long timeoutNanos)
      throws TimeoutException, InterruptedException {
    return await(channel.asyncPush(message, message), strand, timeoutNanos, delivered -> {});
  }

  /** Throws a {@link CoreError} if the channel is closed and drained. */
  public static <V> V pop(Channel<V> channel, Strand strand, long timeoutNanos)
      throws TimeoutException, InterruptedException {
    return await(channel.asyncPop(), strand, timeoutNanos, channel::putBack);
  }

  private static <V> V await(Cell<V> operation, Strand strand, long timeoutNanos, Consumer<V> undo)
      throws TimeoutException, InterruptedException {
    try {
      Wait.settles(operation, strand, timeoutNanos);
    } catch (Throwable interrupted) {
      operation.cancel("its caller was interrupted");
      V late = operation.value();
      if (late != null) {
        undo.accept(late);
      } else {
        Objects.requireNonNull(operation.failure()).read();
      }
      throw interrupted;
    }
    // An operation that completed just as the time ran out counts.
    if (operation.cancel("it timed out")) {
      throw Wait.timeout(operation, timeoutNanos);
    }
    Failure failure = operation.failure();
    if (failure != null) {
      throw (CoreError) failure.read();
    }
    return Objects.requireNonNull(operation.value());
  }
}
