package jfuture.core;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Tells subscribers of each run of a body. With no subscriber, bodies are left as they are. */
public final class Events {
  /** How a run ended. */
  public enum State {
    FULFILLED,
    FAILED,
    CANCELLED
  }

  /** One run. */
  public record Run(String lane, String source, State state, long queuedNanos, long runNanos) {}

  private final List<Consumer<Run>> subscribers = new CopyOnWriteArrayList<>();

  Events() {}

  /** The subscriber is called on the thread of the run, and must not throw. */
  public void subscribe(Consumer<Run> subscriber) {
    subscribers.add(subscriber);
  }

  public void unsubscribe(Consumer<Run> subscriber) {
    subscribers.remove(subscriber);
  }

  <I, V> Body<I, V> observe(Body<I, V> body) {
    return subscribers.isEmpty() || body instanceof Body.Internal
        ? body
        : new Observed<>(body, subscribers);
  }

  /** Serves one task. It publishes before the task settles, so a reader finds the event there. */
  static final class Observed<I, V> extends Body.Around<I, V> {
    private final List<Consumer<Run>> subscribers;
    private long queuedAt;

    private Observed(Body<I, V> inner, List<Consumer<Run>> subscribers) {
      super(inner);
      this.subscribers = subscribers;
    }

    void markQueued() {
      queuedAt = System.nanoTime();
    }

    @Override
    public V run(Strand strand, I input) throws Throwable {
      Task<?, ?> task = Objects.requireNonNull(strand.current());
      long startedAt = System.nanoTime();
      State state = State.FAILED;
      try {
        V result = inner.run(strand, input);
        state = State.FULFILLED;
        return result;
      } finally {
        Failure overtaken = task.failure();
        if (overtaken != null) {
          state = overtaken.isCancellation() ? State.CANCELLED : State.FAILED;
        }
        long runNanos = System.nanoTime() - startedAt;
        Run run = new Run(task.lane.name(), source(), state, startedAt - queuedAt, runNanos);
        subscribers.forEach(subscriber -> subscriber.accept(run));
      }
    }
  }
}
