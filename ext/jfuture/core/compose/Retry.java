package jfuture.core.compose;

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
      double least =
          Math.min(Math.scalb((double) backoffNanos, attempt - 1), maxBackoffNanos / MOST_JITTER);
      return (long) (least * ThreadLocalRandom.current().nextDouble(1, MOST_JITTER));
    }
  }

  private static final double MOST_JITTER = 1.5;

  private record Attempt<V>(int number, Task<Integer, V> task, Body<Integer, V> body) {}

  private final Policy policy;
  private volatile @Nullable Attempt<V> attempt;

  /** The body is given the attempt's number, from 1. */
  public Retry(Lane lane, Body<Integer, V> body, Policy policy, boolean lazy, long delayNanos) {
    super(lane.engine);
    this.policy = policy;
    Task<Integer, V> first = DeferredTask.of(lane, body, 1, lazy, delayNanos);
    attempt = new Attempt<>(1, first, body);
    first.addListener(this);
  }

  /** The first attempt is new work, which a full or shut-down lane refuses with an exception. */
  public void submit() throws InterruptedException {
    Attempt<V> first = attempt;
    if (first != null) {
      first.task().submit();
    }
  }

  @Override
  public void demand(Trampoline trampoline) {
    Attempt<V> current = attempt;
    if (current != null) {
      current.task().demand(trampoline);
    }
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    Attempt<V> last = attempt;
    Failure failure = source.failure();
    if (last == null
        || failure == null
        || failure.isCancellation
        || last.number() == policy.attempts()
        || !policy.retries().test(failure.peek())) {
      settle(source.outcome(), trampoline);
      return;
    }
    failure.read();
    int number = last.number() + 1;
    long pause = policy.pauseAfter(last.number());
    var next = new DeferredTask<>(last.task().lane, last.body(), number, false, pause);
    if (mayEndEarly()) {
      next.noteEarlyEnd();
    }
    attempt = new Attempt<>(number, next, last.body());
    // A cancellation either sees the new attempt, or is seen here.
    if (isDone()) {
      afterSettled(trampoline);
      return;
    }
    next.listen(this, trampoline);
    announce(next);
    next.demand(trampoline);
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    Attempt<V> last = attempt;
    attempt = null;
    if (last != null) {
      last.task().cancel("its retrying has ended", trampoline);
    }
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    Attempt<V> current = attempt;
    if (current != null) {
      visitor.accept(current.task());
    }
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
    Attempt<V> current = attempt;
    return current == null
        ? "JFuture.retrying"
        : "attempt " + current.number() + " of " + current.task().describe();
  }
}
