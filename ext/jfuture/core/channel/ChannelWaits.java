package jfuture.core.channel;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Failure;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;

/** The waiting forms of a channel's operations. One that gives up leaves the channel as it was. */
public final class ChannelWaits {
  private static final int MAX_YIELDS = 16;

  private ChannelWaits() {}

  /** Throws a {@link CoreError} if the channel is closed. */
  public static <V> V push(Channel<V> channel, V message, Waits waits, long timeoutNanos)
      throws TimeoutException, InterruptedException {
    Supplier<@Nullable V> retry =
        () -> channel.mayHaveRoom() && channel.tryPush(message) ? message : null;
    V pushed = yieldAndRetry(channel, timeoutNanos, retry);
    return pushed != null
        ? pushed
        : await(channel.asyncPush(message, message), waits, timeoutNanos, delivered -> {});
  }

  /** Throws a {@link CoreError} if the channel is closed and drained. */
  public static <V> V pop(Channel<V> channel, Waits waits, long timeoutNanos)
      throws TimeoutException, InterruptedException {
    V message =
        yieldAndRetry(
            channel, timeoutNanos, () -> channel.mayHaveMessage() ? channel.tryPop() : null);
    return message != null
        ? message
        : await(channel.asyncPop(), waits, timeoutNanos, late -> channel.putBack(List.of(late)));
  }

  /**
   * Waits for a message, unless something else happens first, in which case it returns null. {@code
   * raceWith} makes the race between the pop and that other thing. The pop is cancelled before this
   * returns, so a caller that never comes back takes no message.
   */
  public static <V> @Nullable V popUnless(
      Channel<V> channel, Waits waits, Function<Cell<V>, Cell<?>> raceWith)
      throws InterruptedException {
    Cell<V> pop = channel.asyncPop();
    return completes(
            pop,
            raceWith.apply(pop),
            waits,
            Durations.FOREVER,
            late -> channel.putBack(List.of(late)))
        ? result(pop)
        : null;
  }

  /**
   * Yields the processor a few times before queueing up to wait. The other end can then move a
   * whole buffer of messages at once, where waiting at once would cost a wake-up for the first of
   * them.
   */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on what the scheduler makes of it.
  private static <V> @Nullable V yieldAndRetry(
      Channel<V> channel, long timeoutNanos, Supplier<@Nullable V> attempt) {
    int yields = channel.isBuffered() && timeoutNanos == Durations.FOREVER ? MAX_YIELDS : 0;
    V result = null;
    for (int i = 0; i < yields && result == null; i++) {
      Thread.yield();
      result = attempt.get();
    }
    return result;
  }

  private static <V> V await(Cell<V> operation, Waits waits, long timeoutNanos, Consumer<V> undo)
      throws TimeoutException, InterruptedException {
    if (!completes(operation, operation, waits, timeoutNanos, undo)) {
      throw operation.timeoutAfter(timeoutNanos);
    }
    return result(operation);
  }

  /**
   * Waits for {@code awaited}, and then cancels the operation unless it has completed. Returns
   * whether it has.
   */
  private static <V> boolean completes(
      Cell<V> operation, Cell<?> awaited, Waits waits, long timeoutNanos, Consumer<V> undo)
      throws InterruptedException {
    try {
      waits.settles(awaited, timeoutNanos);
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
    // If it can no longer be cancelled, it has completed just as the wait ended.
    return !operation.cancel("its caller has gone on");
  }

  private static <V> V result(Cell<V> operation) {
    operation.environment.ordering.acquire(operation);
    Failure failure = operation.failure();
    if (failure != null) {
      throw (CoreError) failure.read();
    }
    return Objects.requireNonNull(operation.value());
  }
}
