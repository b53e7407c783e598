package jfuture.core.compose;

import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** Runs a body again after each failure that is worth it, with a growing pause in between. */
public final class Retry<V> extends Cell<V> {
  /** {@code retries} must not throw. */
  public record Policy(
      int attempts, long backoffNanos, long maxBackoffNanos, Predicate<Throwable> retries) {
    /**
     * The pause doubles each time, and is made longer by up to half, so that clients fall out of
     * step. The cap is applied before that, and leaves room for it. Otherwise all the clients that
     * had reached the cap would come back at the same moment.
     */
    long pauseAfter(int attempt) {
      double doubled = Math.scalb((double) backoffNanos, attempt - 1);
      double least =
          maxBackoffNanos == Durations.FOREVER
              ? doubled
              : Math.min(doubled, maxBackoffNanos / MOST_JITTER);
      return (long) (least * ThreadLocalRandom.current().nextDouble(1, MOST_JITTER));
    }
  }

  private static final double MOST_JITTER = 1.5;

  /** The user's {@code if:} condition, and the lane that runs it. */
  public record Condition<V>(Lane lane, Body<Throwable, V> body, Predicate<V> isYes) {}

  /**
   * The task that is in progress. It is an attempt if {@code asked} is null. Otherwise it is a run
   * of the condition, and {@code asked} is the failure that it is asked about.
   */
  private record Step<V>(int number, Task<?, V> task, Plan<V> plan, @Nullable Failure asked) {}

  /**
   * The user's blocks. Only the current step refers to them, so a future that has settled lets go
   * of them.
   */
  private record Plan<V>(Lane lane, Body<Integer, V> body, @Nullable Condition<V> condition) {}

  private final Policy policy;
  private volatile @Nullable Step<V> step;

  /** The body is given the attempt's number, from 1. */
  public Retry(Lane lane, Body<Integer, V> body, Policy policy, boolean lazy, long delayNanos) {
    super(lane.engine);
    this.policy = policy;
    Task<Integer, V> first = DeferredTask.of(lane, body, 1, lazy, delayNanos);
    step = new Step<>(1, first, new Plan<>(lane, body, null), null);
    first.addListener(this);
  }

  /** Sets the {@code if:} condition. Call this before the cell is shared. */
  public void onlyIf(Condition<V> condition) {
    Step<V> first = Objects.requireNonNull(step);
    step =
        new Step<>(
            1, first.task(), new Plan<>(first.plan().lane(), first.plan().body(), condition), null);
  }

  /**
   * Submits the first attempt. A lane that is full or shut down refuses it as it does any new work,
   * and that refusal is not retried.
   */
  public void submit() throws InterruptedException {
    Step<V> first = step;
    if (first != null) {
      first.task().submitFor(this);
    }
  }

  /** Whether the first attempt is behind it, so that any delay is a pause between two. */
  public boolean isRetrying() {
    Step<V> current = step;
    return current != null && current.number() > 1;
  }

  @Override
  public void demand(Trampoline trampoline) {
    Step<V> current = step;
    if (current != null) {
      current.task().demand(trampoline);
    }
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    Step<V> last = step;
    if (last == null) {
      return;
    }
    Failure failure = source.failure();
    Condition<V> condition = last.plan().condition();
    if (last.asked() != null && failure == null) {
      V answer = Objects.requireNonNull(last.task().value());
      if (Objects.requireNonNull(condition).isYes().test(answer)) {
        retry(last, last.asked(), trampoline);
      } else {
        settle(last.asked(), trampoline);
      }
    } else if (last.asked() != null || failure == null || !mayRetry(last, failure)) {
      settle(source.outcome(), trampoline);
    } else if (condition == null) {
      retry(last, failure, trampoline);
    } else {
      var question =
          new DeferredTask<>(condition.lane(), condition.body(), failure.peek(), false, 0);
      begin(new Step<>(last.number(), question, last.plan(), failure), trampoline);
    }
  }

  private boolean mayRetry(Step<V> last, Failure failure) {
    return !failure.isCancellation
        && last.number() < policy.attempts()
        && policy.retries().test(failure.peek());
  }

  private void retry(Step<V> last, Failure failure, Trampoline trampoline) {
    failure.read();
    int number = last.number() + 1;
    long pause = policy.pauseAfter(last.number());
    var next = new DeferredTask<>(last.plan().lane(), last.plan().body(), number, false, pause);
    begin(new Step<>(number, next, last.plan(), null), trampoline);
  }

  private void begin(Step<V> next, Trampoline trampoline) {
    step = next;
    // Check after storing the step. If this cell is cancelled meanwhile, either the cancellation
    // sees the step, or this check sees the cancellation.
    if (isDone()) {
      afterSettled(trampoline);
      return;
    }
    environment.ordering.pass(this, next.task());
    next.task().listen(this, trampoline);
    announce(next.task());
    next.task().demand(trampoline);
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    Step<V> last = step;
    step = null;
    if (last != null) {
      last.task().cancel("its retrying has ended", trampoline);
      // The attempt's error did not become the outcome. Mark it as read, like the errors of the
      // earlier attempts.
      if (last.asked() != null && !last.asked().equals(failure())) {
        last.asked().read();
      }
    }
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    Step<V> current = step;
    if (current != null) {
      visitor.accept(current.task());
    }
  }

  @Override
  protected @Nullable Object originOfWork() {
    Step<V> current = step;
    return current == null ? null : current.plan().body().origin();
  }

  @Override
  public String describe() {
    Step<V> current = step;
    return current == null
        ? "JFuture.retrying"
        : "attempt " + current.number() + " of " + current.task().describe();
  }
}
