package jfuture.core.task;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import jfuture.core.cell.Failure;
import jfuture.core.util.Nullable;

/**
 * Tells subscribers of each run of a body. With no subscriber or {@link Tracer}, bodies are left as
 * they are.
 */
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

  private volatile boolean alwaysTimed;

  Events() {}

  /**
   * Times every run from now on, even with no subscriber, so that {@link #soFar} can describe it.
   */
  public void timeAllRuns() {
    alwaysTimed = true;
  }

  /** The thread's current run as if it ended now; null if it is not timed. */
  public static @Nullable Run soFar(ThreadState thread, boolean failed) {
    Task<?, ?> task = thread.current();
    Observed<?, ?> observed = task == null ? null : task.observation();
    return task == null || observed == null ? null : observed.describe(task, failed);
  }

  /** The subscriber is called on the run's thread, and must not throw. The result removes it. */
  public Runnable subscribe(Consumer<Run> subscriber) {
    subscribers.add(subscriber);
    return () -> subscribers.remove(subscriber);
  }

  <I, V> Body<I, V> observe(Body<I, V> body) {
    Tracer tracer = tracerOf(body);
    if (tracer != null && tracer.isOn()) {
      return new Observed<>(body, subscribers, tracer);
    }
    return (subscribers.isEmpty() && !alwaysTimed) || body instanceof Body.Internal
        ? body
        : new Observed<>(body, subscribers, null);
  }

  private static @Nullable Tracer tracerOf(Body<?, ?> body) {
    if (body instanceof Context.Carried<?, ?> carried) {
      return carried.context.tracer();
    }
    return body instanceof Body.Around<?, ?> around ? tracerOf(around.inner) : null;
  }

  /**
   * Times one task's body and publishes its event. It does so before the task settles, so the event
   * is there by the time that a reader has the value.
   */
  static final class Observed<I, V> extends Body.Around<I, V> {
    private final List<Consumer<Run>> subscribers;
    private final @Nullable Tracer tracer;
    private long queuedAt;
    private long startedAt;

    private Observed(Body<I, V> inner, List<Consumer<Run>> subscribers, @Nullable Tracer tracer) {
      super(inner);
      this.tracer = tracer;
      this.subscribers = subscribers;
    }

    void markQueued() {
      queuedAt = System.nanoTime();
    }

    @Override
    public V run(ThreadState thread, I input) throws Throwable {
      Task<?, ?> task = Objects.requireNonNull(thread.current());
      startedAt = System.nanoTime();
      Consumer<State> ended =
          tracer == null ? null : tracer.started(task.lane.name, source(), queuedAt);
      boolean failed = true;
      try {
        V result = inner.run(thread, input);
        failed = false;
        return result;
      } finally {
        if (ended != null) {
          ended.accept(stateOf(task, failed));
        }
        if (!subscribers.isEmpty()) {
          Run run = describe(task, failed);
          subscribers.forEach(subscriber -> subscriber.accept(run));
        }
      }
    }

    private static State stateOf(Task<?, ?> task, boolean failed) {
      Failure overtaken = task.failure();
      if (overtaken != null) {
        return overtaken.isCancellation ? State.CANCELLED : State.FAILED;
      }
      return failed ? State.FAILED : State.FULFILLED;
    }

    private Run describe(Task<?, ?> task, boolean failed) {
      State state = stateOf(task, failed);
      long runNanos = System.nanoTime() - startedAt;
      return new Run(task.lane.name, source(), state, startedAt - queuedAt, runNanos);
    }
  }
}
