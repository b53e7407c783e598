package jfuture.core.compose;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;
import jfuture.core.util.Nullable;

/**
 * Connects cells to the JDK's futures, in both directions. The methods of such a future may be the
 * user's own, so they are called with the same care as a block.
 */
@SuppressWarnings("FutureReturnValueIgnored") // whenComplete is used for its effect alone.
public final class JdkFutures {
  private static final long FIRST_POLL_NANOS = 200_000;
  private static final long LAST_POLL_NANOS = 20_000_000;

  private JdkFutures() {}

  public static <V> Cell<V> adopt(
      Engine engine, CompletionStage<?> stage, Function<@Nullable Object, V> convert) {
    Promise<V> promise = new Promise<>(engine);
    promise.markForeign();
    if (stage instanceof Future<?> future) {
      // Ask for an interrupt. CompletableFuture ignores that, but HttpClient aborts its exchange
      // only if it is asked for.
      cancelWith(engine, promise, future, true);
    }
    stage.whenComplete(
        (value, error) -> {
          try {
            if (error != null) {
              fail(promise, error);
            } else {
              promise.fulfill(convert.apply(value));
            }
          } catch (RuntimeException unconvertible) {
            promise.reject(unconvertible);
          }
        });
    return promise;
  }

  /** A plain Future cannot call back, so it is polled, with no thread held in between. */
  public static <V> Cell<V> poll(
      Engine engine, Future<?> future, Function<@Nullable Object, V> convert) {
    Promise<V> promise = new Promise<>(engine);
    promise.markForeign();
    cancelWith(engine, promise, future, false);
    poll(promise, future, convert, FIRST_POLL_NANOS);
    return promise;
  }

  private static <V> void poll(
      Promise<V> promise, Future<?> future, Function<@Nullable Object, V> convert, long nanos) {
    try {
      if (future.isDone()) {
        promise.fulfill(convert.apply(future.get()));
      }
    } catch (Throwable error) {
      fail(promise, error);
    }
    if (!promise.isDone()) {
      long next = Math.min(2 * nanos, LAST_POLL_NANOS);
      promise.environment.timers.relayAfter(
          nanos, () -> poll(promise, future, convert, next), promise::reject);
    }
  }

  private static void fail(Promise<?> promise, Throwable wrapped) {
    Throwable error = wrapped;
    while ((error instanceof CompletionException || error instanceof ExecutionException)
        && error.getCause() != null) {
      error = error.getCause();
    }
    if (error instanceof CancellationException) {
      promise.cancel("the future that it adopted was cancelled");
    } else {
      promise.reject(error);
    }
  }

  private static void cancelWith(Engine engine, Cell<?> cell, Future<?> future, boolean interrupt) {
    whenSettled(
        engine,
        cell,
        () -> {
          Failure failure = cell.failure();
          if (failure != null && failure.isCancellation) {
            future.cancel(interrupt);
          }
        });
  }

  /** Cancelling either of the two cancels the other. */
  public static <V> CompletableFuture<Object> toCompletable(
      Engine engine,
      Cell<V> cell,
      Function<V, @Nullable Object> convert,
      UnaryOperator<Throwable> translate) {
    CompletableFuture<Object> future = new CompletableFuture<>();
    Cell<V> view = Trampoline.call(cell::consume);
    whenSettled(
        engine,
        view,
        () -> {
          Failure failure = view.failure();
          if (failure == null) {
            future.complete(convert.apply(Objects.requireNonNull(view.value())));
          } else if (failure.isCancellation) {
            future.cancel(false);
          } else {
            future.completeExceptionally(translate.apply(failure.read()));
          }
        });
    future.whenComplete(
        (value, error) -> {
          if (future.isCancelled()) {
            cell.cancel("its CompletableFuture was cancelled");
          }
        });
    return future;
  }

  private static void whenSettled(Engine engine, Cell<?> cell, Runnable usersCode) {
    Listener listener =
        Listener.of((source, trampoline) -> UsersCode.call(engine, trampoline, usersCode));
    Trampoline.run(trampoline -> cell.listen(listener, trampoline));
  }
}
