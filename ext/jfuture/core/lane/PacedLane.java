package jfuture.core.lane;

import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/**
 * A throttle with a rate. It starts tasks on another lane in order, with a minimum gap between two
 * starts. The gap counts from when the last task really began, so the lane never catches up in a
 * burst after it was idle or held up. Each carrier runs one task, and at most one carrier is on its
 * way.
 */
public final class PacedLane extends Throttle {

  private final double perSecond;
  private final long gapNanos;

  /** The lane beneath that enforces this throttle's {@code limit:}, or null if it has none. */
  private final @Nullable LimitedLane limiter;

  // All guarded by this.
  private @Nullable Task<?, ?> nextCarrier;

  private long lastStart;
  private final Set<Task<?, ?>> running = new HashSet<>();
  private int mostRunning;

  private PacedLane(
      String name, Lane target, double perSecond, @Nullable LimitedLane limiter, Bound bound) {
    super(name, Kind.PACED, target, Integer.MAX_VALUE, bound);

    this.perSecond = perSecond;
    this.gapNanos = (long) Math.ceil(TimeUnit.SECONDS.toNanos(1) / perSecond);
    this.limiter = limiter;
  }

  public static PacedLane of(
      String name, Lane target, double perSecond, OptionalInt limit, Bound bound) {
    LimitedLane limiter =
        limit.isPresent()
            ? new LimitedLane(name, target, limit.getAsInt(), Bound.none(bound.waits()))
            : null;
    PacedLane paced =
        new PacedLane(name, limiter != null ? limiter : target, perSecond, limiter, bound);
    target
        .andBeneath()
        .filter(NamedLane.class::isInstance)
        .forEach(named -> ((NamedLane) named).admission().pacedAbove.add(paced));
    return paced;
  }

  @Override
  public int width() {
    return target.width();
  }

  /**
   * Takes a slot unless the queue is full. A task that can start at once needs no room in the
   * queue.
   */
  @Override
  boolean tryTake(boolean isForBatch) {
    // Under :block, let at least one task queue. With an empty queue no timer is set, so nothing
    // would wake a blocked creator when the gap is over.
    int queueSize = Math.max(bound.queueSize(), bound.whenFull() == WhenFull.BLOCK ? 1 : 0);
    if (slots.tryTake(0, queueSize, isForBatch)) {
      return true;
    }
    synchronized (this) {
      long active = running.stream().filter(task -> !task.hasLeft()).count();
      boolean canStart = pauseLeft() <= 0 && (limiter == null || active < limiter.limit);
      return slots.tryTake(active + (canStart ? 1 : 0), queueSize, isForBatch);
    }
  }

  @Override
  synchronized boolean hasRoomForCarrier() {
    return carriersAhead().isEmpty();
  }

  @Override
  synchronized void onCarrierMade(Task<?, ?> carrier) {
    nextCarrier = carrier;
  }

  /**
   * Only the next carrier holds the queue up. A running block does not, so it can wait for a later
   * task of this lane without a deadlock.
   */
  @Override
  synchronized List<Task<?, ?>> carriersAhead() {
    return nextCarrier == null || nextCarrier.isDone() ? List.of() : List.of(nextCarrier);
  }

  @Override
  void send(Task<?, ?> carrier, Trampoline trampoline) {
    long pause = pauseLeft();
    if (pause > 0) {
      sendAfter(pause, carrier, trampoline);
    } else {
      super.send(carrier, trampoline);
    }
  }

  private synchronized long pauseLeft() {
    boolean hasStarted = mostRunning > 0;
    return hasStarted ? gapNanos - (engine.timers.now() - lastStart) : 0;
  }

  private void sendAfter(long nanos, Task<?, ?> carrier, Trampoline trampoline) {
    CellTimer.setOrFail(
        carrier, nanos, () -> Trampoline.run(later -> super.send(carrier, later)), trampoline);
  }

  @Override
  void run(Task<?, ?> task, Task<?, ?> wanted, ThreadState thread) {
    thread.onStart(() -> started(task));
    try {
      super.run(task, wanted, thread);
    } finally {
      thread.noteStart();
      synchronized (this) {
        running.remove(task);
      }
    }
  }

  /**
   * Starts the gap before the next task. It is called only when the user's block begins, because
   * the hooks around that block may take any time.
   */
  private void started(Task<?, ?> task) {
    Task<?, ?> following;
    synchronized (this) {
      nextCarrier = null;
      lastStart = engine.timers.now();
      running.add(task);
      mostRunning = Math.max(mostRunning, running.size());
      following = newCarrierIfAllowed();
    }
    if (following != null) {
      Trampoline.run(trampoline -> sendAfter(gapNanos, following, trampoline));
    }
    vacancies.signal();
  }

  @Override
  public synchronized Stats stats() {
    return slots.stats(running.size(), mostRunning, running.size(), admission().rejected.sum());
  }

  @Override
  public int maxSize() {
    return target instanceof NamedLane named ? named.maxSize() : 0;
  }

  @Override
  String ownLimits() {
    String rate = Double.toString(perSecond).replaceFirst("\\.0$", "");
    return "per_second: "
        + rate
        + ", "
        + (limiter != null ? limiter.limits() : "on: " + target.label);
  }

  /**
   * Cancels the carrier that is on its way. Once no other carrier is left, that cancels all the
   * queued tasks too.
   */
  void cancelNextStart() {
    carriersAhead().forEach(carrier -> carrier.cancel(STOPPED));
  }

  @Override
  public void stop() {
    super.stop();
    cancelNextStart();
    if (limiter != null) {
      limiter.stop();
    }
  }
}
