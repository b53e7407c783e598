package jfuture.core.compose;

import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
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
     * Doubles each time, and is stretched by up to half so that clients fall out of step. The cap
     * comes first and leaves room for that, or all that had reached it would come at once.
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

  /** The user's question whether an error is worth another attempt, and the lane that asks it. */
  public record Condition<V>(Lane lane, Body<Throwable, V> body, Predicate<V> isYes) {}

  /** The task is an attempt; or, once that has failed as {@code asked}, the condition's run. */
  private record Step<V>(int number, Task<?, V> task, Plan<V> plan, @Nullable Failure asked) {}

  /** Only the current step keeps this, so a settled future lets go of the blocks. */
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

  /** Call before the cell is handed to anyone. */
  public void onlyIf(Condition<V> condition) {
    Step<V> first = Objects.requireNonNull(step);
    step =
        new Step<>(
            1, first.task(), new Plan<>(first.plan().lane(), first.plan().body(), condition), null);
  }

  /** The first attempt is new work, which a full or shut-down lane refuses for good. */
  public void submit() throws InterruptedException {
    Step<V> first = step;
    if (first != null) {
      first.task().submitFor(this);
    }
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
    if (mayEndEarly()) {
      next.task().noteEarlyEnd();
    }
    step = next;
    // A cancellation either sees the new step, or is seen here.
    if (isDone()) {
      afterSettled(trampoline);
      return;
    }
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
      // An error that is not the outcome is dropped, as those of the earlier attempts were.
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
  public Dependence dependence() {
    return Dependence.CHAINED;
  }

  @Override
  public void noteEarlyEnd() {
    super.noteEarlyEnd();
    forEachDependency(Cell::noteEarlyEnd);
  }

  @Override
  public String describe() {
    Step<V> current = step;
    return current == null
        ? "JFuture.retrying"
        : "attempt " + current.number() + " of " + current.task().describe();
  }
}
