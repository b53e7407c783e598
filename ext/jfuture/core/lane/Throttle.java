package jfuture.core.lane;

import java.util.Objects;
import java.util.concurrent.Executor;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.BatchSlot;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;

/**
 * A carrier lane with a name, which users make with {@code create_throttled}. Its subclasses decide
 * when a task may start.
 */
public abstract class Throttle extends CarrierLane implements NamedLane {
  /** How much may wait in a throttle, and what happens to more. */
  public record Bound(int queueSize, WhenFull whenFull, Waits waits) {
    public static final int NONE = Integer.MAX_VALUE;

    public static Bound none(Waits waits) {
      return new Bound(NONE, WhenFull.ABORT, waits);
    }
  }

  /** The throttle as the {@code Executor} that users get. */
  private final class View implements Executor {
    private final Throttle lane = Throttle.this;

    @Override
    public void execute(Runnable command) {
      try {
        lane.admit(new Task<>(lane, Body.RUNNABLE, Objects.requireNonNull(command)), false);
      } catch (InterruptedException e) {
        throw Vacancies.interrupted(e);
      }
    }
  }

  private final View view = new View();
  private final Admission admission = new Admission(this);
  final Bound bound;
  final Vacancies vacancies;
  private volatile boolean stopped;

  Throttle(String name, Kind kind, Lane target, int limit, Bound bound) {
    super(name, kind, target, limit);
    this.bound = bound;
    this.vacancies = new Vacancies(admission, bound.waits(), () -> stopped);
  }

  /** Takes a slot, unless as many tasks wait already as the bound allows. */
  abstract boolean tryTake(boolean isForBatch);

  /** Its limit and its rate as text, without the bound on its queue. */
  abstract String ownLimits();

  /** Null if the executor is not a throttle. */
  public static @Nullable Throttle behind(Executor executor) {
    return executor instanceof View view ? view.lane : null;
  }

  @Override
  public final Executor executor() {
    return view;
  }

  @Override
  protected final void admit(Task<?, ?> task) throws InterruptedException {
    admit(task, true);
  }

  private void admit(Task<?, ?> task, boolean hasFuture) throws InterruptedException {
    admission.check();
    WhenFull policy = bound.whenFull();
    if (tryReserve()) {
      enqueueNew(task);
    } else if (policy == WhenFull.CALLER_RUNS) {
      Runner.runUnqueued(task);
    } else if (policy == WhenFull.BLOCK) {
      awaitRoom();
      enqueueNew(task);
    } else {
      throw policy.refuse(admission.reject("is full (" + limits() + ")"), hasFuture);
    }
  }

  /**
   * Waits for room in the queue. A thread that the queued tasks may need in order to run must not
   * wait for them, so it takes a slot beyond the bound instead.
   */
  private void awaitRoom() throws InterruptedException {
    ThreadState thread = engine.thread();
    if (andBeneath().anyMatch(lane -> lane.isServedBy(thread))) {
      reserve();
    } else {
      vacancies.await(Durations.FOREVER);
    }
  }

  @Override
  public final boolean tryReserve() {
    return tryTake(false);
  }

  @Override
  public final @Nullable BatchSlot reserveForBatch(boolean isOnlyItem) {
    return tryTake(true) ? BatchSlot.SHARED : slots.takeExtra(isOnlyItem);
  }

  @Override
  public final void release(boolean ran) {
    super.release(ran);
    vacancies.signal();
  }

  @Override
  public final String limits() {
    return ownLimits()
        + (bound.queueSize() == Bound.NONE ? "" : ", queue_size: " + bound.queueSize());
  }

  @Override
  protected final void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline) {
    if (!stopped) {
      super.enqueue(task, trampoline);
    }
    // Check again after queueing, because a stop that began meanwhile may have missed this task.
    if (stopped) {
      throw admission.shutDown();
    }
  }

  @Override
  public final boolean isServedBy(ThreadState thread) {
    for (Task<?, ?> task = thread.root().outermost(); task != null; task = task.nested()) {
      if (task.lane.equals(this)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public final Admission admission() {
    return admission;
  }

  @Override
  public void stop() {
    stopped = true;
    vacancies.signal();
    cancelAll(STOPPED);
  }
}
