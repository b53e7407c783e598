package jfuture.core;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * Admission and growth for a {@link Pool}. Both follow from one number, the slots in use: the pool
 * grows while it exceeds the workers, and is full when it reaches workers plus queue.
 */
final class PoolLane extends Lane implements Managed {
  private static final long RETIRED_KEEP_ALIVE_MILLIS = 50;

  private final PoolSettings settings;
  private final Slots slots = new Slots();
  private final WorkQueue work = new WorkQueue(this::leavePlace);
  private final Workers workers;
  private final Spares spares;
  private final Places places;
  private final Overflow overflow = new Overflow(this);
  private final Growth growth = new Growth(this);
  private final Intake intake = new Intake(this);
  private @Nullable Pool pool;

  PoolLane(Engine engine, PoolSettings settings, @Nullable ThreadFactory threads) {
    super(engine, settings.name());
    this.settings = settings;
    this.workers = new Workers(engine, settings.name(), threads, this::workerEnded);
    this.spares = new Spares(engine, workers, settings.maxSize());
    this.places = new Places(engine.lending(), () -> executor().getMaximumPoolSize(), () -> {});
  }

  void attach(Pool owner) {
    pool = owner;
  }

  @Override
  public Pool executor() {
    return Objects.requireNonNull(pool);
  }

  PoolSettings settings() {
    return settings;
  }

  Slots slots() {
    return slots;
  }

  WorkQueue work() {
    return work;
  }

  Workers workers() {
    return workers;
  }

  Spares spares() {
    return spares;
  }

  @Override
  Places places() {
    return places;
  }

  @Override
  void startSpare(Loan loan) {
    spares.serve(loan);
  }

  Overflow overflow() {
    return overflow;
  }

  @Override
  public Intake intake() {
    return intake;
  }

  @Override
  public Stats stats() {
    Pool owner = executor();
    int queued = queued();
    long active = Math.max(0, slots.inUse() - queued);
    return new Stats(
        owner.getPoolSize(),
        owner.getLargestPoolSize(),
        active,
        queued,
        slots.completed(),
        intake.rejected());
  }

  /**
   * A worker frees its slot before it queues its task's callbacks, so the slots alone cannot say.
   */
  @Override
  public boolean isIdle() {
    return slots.inUse() == 0
        && executor().getActiveCount() + spares.getActiveCount() == 0
        && slots.inUse() == 0;
  }

  @Override
  public void stop() {
    executor().stop(false);
  }

  int queued() {
    Pool owner = executor();
    long running = owner.isShutdown() ? workers.count() : owner.getMaximumPoolSize();
    return (int) Math.max(0, slots.inUse() - running);
  }

  @Override
  public int width() {
    return settings.isThreadPerTask() ? super.width() : executor().getMaximumPoolSize();
  }

  @Override
  void admit(Task<?, ?> task) throws InterruptedException {
    if (executor().isShutdown()) {
      overflow.askHandler(() -> task.runUnqueued(engine.strand()));
      // The JDK's own handlers drop it in silence now, which would leave it pending.
      if (task.isWaiting()) {
        throw intake.shutDown();
      }
      return;
    }
    intake.check();
    if (tryReserve() || overflow.reserveOrRun(() -> task.runUnqueued(engine.strand()))) {
      enqueueNew(task);
    }
  }

  /** Takes a runnable that is not one of this lane's tasks. */
  void execute(Runnable command) throws InterruptedException {
    intake.check();
    if (tryReserve() || overflow.reserveOrRun(command)) {
      pushReserved(command);
    }
  }

  boolean offer(Runnable command, long timeoutNanos) throws InterruptedException {
    boolean reserved = tryReserve() || (timeoutNanos > 0 && overflow.awaitSlot(timeoutNanos));
    if (reserved) {
      pushReserved(command);
    }
    return reserved;
  }

  private void pushReserved(Runnable command) {
    try {
      // A task of another lane frees that lane's slot, not this one's, so it must be hidden.
      push(command instanceof Task ? () -> command.run() : command);
    } catch (Throwable refusal) {
      release(false);
      throw refusal;
    }
  }

  @Override
  boolean tryReserve() {
    return slots.tryTake((long) executor().getMaximumPoolSize() + settings.queueSize());
  }

  @Override
  void reserve() {
    slots.take();
  }

  @Override
  void release(boolean ran) {
    slots.free(ran);
    overflow.signal();
  }

  @Override
  void enqueue(Task<?, ?> task, @Nullable Cascade cascade) {
    if (cascade != null && workers.hasCustomFactory() && engine.timers().isCurrentThread()) {
      engine.timers().relayDispatch(task);
    } else if (cascade != null && cascade.hasRoomFor(executor()) && hasWorkerForAll()) {
      cascade.keepAsSuccessor(task);
    } else {
      push(task);
    }
  }

  @Override
  @Nullable
  Executor welcome(Strand strand) {
    return isServedBy(strand) && !settings.isThreadPerTask() ? executor() : null;
  }

  private boolean hasWorkerForAll() {
    return slots.inUse() <= workers.count() && !executor().isShutdown();
  }

  private void push(Runnable entry) {
    Pool owner = executor();
    if (owner.isShutdown()) {
      throw intake.shutDown();
    }
    if ((settings.isThreadPerTask() || growth.isDue()) && growth.startWorker(entry)) {
      return;
    }
    work.push(entry);
    // The pool may have been shut down, or its last worker have left, since the checks above.
    boolean unserved = owner.isShutdown() || (workers.count() == 0 && !growth.findWorkerFor(entry));
    if (unserved && work.entries.remove(entry)) {
      // Lets the pool end, if this entry was all that kept it from ending.
      owner.remove(Growth.NOTHING);
      throw owner.isShutdown()
          ? intake.shutDown()
          : intake.reject("got no thread from its thread_factory");
    }
  }

  /** The maximum has changed. */
  void resized() {
    spares.fitTo(executor().getMaximumPoolSize());
    growth.fillToMaximum();
    places.changed();
    overflow.signal();
  }

  /** A worker may time out just after a creator has counted on it. */
  private void workerEnded() {
    leavePlace();
    if (growth.isDue() && !work.entries.isEmpty()) {
      growth.startWorker(Growth.NOTHING);
    }
    places.changed();
  }

  /** A worker keeps its place from one entry to the next, so a busy pool shares no counter. */
  void starting() {
    Strand worker = engine.strand();
    worker.isBetweenEntries = false;
    List<Places> held = worker.places;
    if (held.isEmpty()) {
      places.take();
      held.add(places);
    }
  }

  private void leavePlace() {
    Strand worker = engine.workerStrand.get();
    if (worker != null && worker.places.remove(places)) {
      places.release();
    }
  }

  /** A worker has run an entry. Tasks free their own slots. */
  @SuppressWarnings("ReferenceEquality")
  void finished(Runnable entry) {
    engine.strand().isBetweenEntries = true;
    if (!(entry instanceof Task) && entry != Growth.NOTHING) {
      release(true);
    }
    if (places.isOwed()) {
      leavePlace();
    }
  }

  void evicted(Runnable entry) {
    if (entry instanceof Task<?, ?> task) {
      task.cancel(executor().isShutdown() ? Workers.STOPPED : "it was removed from its queue");
    } else {
      release(false);
    }
  }

  @Override
  void entryAbandoned() {
    work.entries.noteAbandoned(slots.inUse());
  }

  @Override
  List<Cell<?>> blockers() {
    return workers.count() < executor().getPoolSize()
        ? List.of()
        : Strand.awaitedByAll(workers.strands());
  }

  @Override
  boolean isServedBy(Strand strand) {
    return workers.equals(strand.root().home);
  }

  @Override
  boolean isStarved() {
    Pool owner = executor();
    boolean canGrow = !growth.hasFailed() && !owner.isShutdown();
    return slots.inUse() > (canGrow ? owner.getMaximumPoolSize() : owner.getPoolSize());
  }

  @Override
  public void retire() {
    executor().setKeepAliveTime(RETIRED_KEEP_ALIVE_MILLIS, TimeUnit.MILLISECONDS);
    executor().allowCoreThreadTimeOut(true);
  }
}
