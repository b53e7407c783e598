package jfuture.core.pool;

import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.Admission;
import jfuture.core.lane.NamedLane;
import jfuture.core.lane.Slots;
import jfuture.core.lane.Vacancies;
import jfuture.core.permit.Permits;
import jfuture.core.task.BatchSlot;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.task.WorkerTrampoline;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/** Decides what a {@link Pool} admits, and when it grows. */
final class PoolLane extends Lane implements NamedLane, Lender {
  private static final long RETIRED_KEEP_ALIVE_MILLIS = 50;

  final PoolSettings settings;
  final Slots slots = new Slots();
  final WorkQueue work = new WorkQueue(this::releasePermit);
  final Workers workers;
  final SpareThreads spares;
  final SaturationPolicy saturation = new SaturationPolicy(this);
  final Vacancies vacancies;

  private final Permits permits;
  private final WorkerStarter starter = new WorkerStarter(this);
  private final Admission admission = new Admission(this);
  private @Nullable Pool pool;

  PoolLane(Pools pools, PoolSettings settings, @Nullable ThreadFactory threads) {
    super(pools.engine, settings.name(), Kind.POOLED, null);
    this.vacancies = new Vacancies(admission, pools.waits, () -> executor().isShutdown());
    this.settings = settings;
    this.workers = new Workers(engine, label, threads, this::workerEnded);
    this.spares = new SpareThreads(engine, workers, name);
    this.permits = new Permits(() -> executor().getMaximumPoolSize(), () -> {});
  }

  void attach(Pool owner) {
    pool = owner;
  }

  @Override
  public Pool executor() {
    return Objects.requireNonNull(pool);
  }

  @Override
  public Permits permits() {
    return permits;
  }

  @Override
  public void startSpare(SpareWork spare) {
    spares.serve(spare);
  }

  @Override
  public Admission admission() {
    return admission;
  }

  @Override
  public Stats stats() {
    Pool owner = executor();
    int mostActive = owner.isShutdown() ? workers.count() : owner.getMaximumPoolSize();
    return slots.stats(
        owner.getPoolSize(), owner.getLargestPoolSize(), mostActive, admission.rejected.sum());
  }

  @Override
  public int maxSize() {
    return executor().getMaximumPoolSize();
  }

  @Override
  public String limits() {
    return settings.isThreadPerTask()
        ? "a thread for each task"
        : "core_pool_size: %s, max_pool_size: %s, queue_size: %s"
            .formatted(executor().getCorePoolSize(), maxSize(), settings.queueSize());
  }

  @Override
  public Stream<? extends Runnable> queued() {
    return work.entries.live().limit(slots.inUse());
  }

  /**
   * Also checks for busy threads. A worker frees its slot before it queues the task's callbacks, so
   * for a moment no slot is in use although work is still to come.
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

  @Override
  public int width() {
    return settings.isThreadPerTask() ? super.width() : executor().getMaximumPoolSize();
  }

  @Override
  protected void admit(Task<?, ?> task) throws InterruptedException {
    if (executor().isShutdown()) {
      saturation.askHandler(() -> Runner.runUnqueued(task));
      // After a shutdown the JDK's own handlers drop a task in silence, which would leave its
      // future pending. So refuse it.
      if (task.isWaiting()) {
        throw admission.shutDown();
      }
      return;
    }
    admission.check();
    if (tryReserve() || saturation.reserveOrRun(() -> Runner.runUnqueued(task), true)) {
      enqueueNew(task);
    }
  }

  /** Takes a runnable that is not one of this lane's tasks. */
  void execute(Runnable command) throws InterruptedException {
    admission.check();
    if (tryReserve() || saturation.reserveOrRun(command, false)) {
      pushReserved(command);
    }
  }

  boolean offer(Runnable command, long timeoutNanos) throws InterruptedException {
    boolean reserved = tryReserve() || (timeoutNanos > 0 && vacancies.await(timeoutNanos));
    if (reserved) {
      pushReserved(command);
    }
    return reserved;
  }

  private void pushReserved(Runnable command) {
    try {
      // Wrap a task of another lane. Otherwise this pool would expect it to free this lane's slot,
      // but it frees its own lane's.
      push(command instanceof Task ? () -> command.run() : command);
    } catch (Throwable refusal) {
      release(false);
      throw refusal;
    }
  }

  @Override
  public boolean tryReserve() {
    return slots.tryTake(maxSize(), settings.queueSize(), false);
  }

  @Override
  public @Nullable BatchSlot reserveForBatch(boolean isOnlyItem) {
    return slots.tryTake(maxSize(), settings.queueSize(), true)
        ? BatchSlot.SHARED
        : slots.takeExtra(isOnlyItem);
  }

  @Override
  protected void reserve() {
    slots.take();
  }

  @Override
  public void release(boolean ran) {
    slots.free(ran);
    vacancies.signal();
  }

  @Override
  protected void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline) {
    if (trampoline != null && workers.hasCustomFactory() && engine.timers.isCurrentThread()) {
      task.dispatchFromRelay();
    } else if (trampoline instanceof WorkerTrampoline worker
        && worker.hasRoomFor(executor())
        && hasWorkerForAll()) {
      worker.keepAsSuccessor(task);
    } else {
      push(task);
    }
  }

  @Override
  protected @Nullable Executor welcome(ThreadState thread) {
    return isServedBy(thread) && !settings.isThreadPerTask() ? executor() : null;
  }

  private boolean hasWorkerForAll() {
    return slots.inUse() <= workers.count() && !executor().isShutdown();
  }

  private void push(Runnable entry) {
    Pool owner = executor();
    if (owner.isShutdown()) {
      throw admission.shutDown();
    }
    if ((settings.isThreadPerTask() || starter.isDue()) && starter.startWorker(entry)) {
      return;
    }
    work.push(entry);
    // The pool may have been shut down, or its last worker have left, since the checks above.
    boolean unserved =
        owner.isShutdown() || (workers.count() == 0 && !starter.findWorkerFor(entry));
    if (unserved && work.entries.remove(entry)) {
      // ThreadPoolExecutor#remove also checks whether the pool can terminate, which this entry may
      // have been preventing.
      owner.remove(WorkerStarter.NOTHING);
      throw owner.isShutdown()
          ? admission.shutDown()
          : admission.reject("got no thread from its thread_factory");
    }
  }

  /** Adapts the threads and the permits to a new maximum size. */
  void resized() {
    starter.fillToMaximum();
    permits.changed();
    vacancies.signal();
  }

  /**
   * Called when a worker has ended. It may have timed out just after a creator counted on it, so
   * this starts another if work is queued.
   */
  private void workerEnded() {
    releasePermit();
    if (starter.isDue() && !work.entries.isEmpty()) {
      starter.startWorker(WorkerStarter.NOTHING);
    }
    permits.changed();
  }

  /**
   * Takes a permit before an entry runs. A worker keeps its permit from one entry to the next, so
   * the workers of a busy pool do not compete for the counter.
   */
  void starting() {
    Workers.Worker worker = Objects.requireNonNull(workers.current());
    worker.isBetweenEntries = false;
    if (worker.state.permits.isEmpty()) {
      worker.state.permits.take(permits);
    }
  }

  private void releasePermit() {
    Workers.Worker worker = workers.current();
    if (worker != null) {
      worker.state.permits.release(permits);
    }
  }

  /**
   * Called after a worker has run an entry. It frees the slot of a plain Runnable, while a task has
   * freed its own.
   */
  void finished(Runnable entry) {
    Objects.requireNonNull(workers.current()).isBetweenEntries = true;
    assert !engine.thread().permits.isEmpty()
        : Invariants.broken("a worker ends an entry with its permit");
    if (!(entry instanceof Task) && entry != WorkerStarter.NOTHING) {
      release(true);
    }
    if (permits.isOwed()) {
      releasePermit();
    }
  }

  void evicted(Runnable entry) {
    if (entry instanceof Task<?, ?> task) {
      task.cancel(executor().isShutdown() ? STOPPED : "it was removed from its queue");
    } else {
      release(false);
    }
  }

  @Override
  public void entryAbandoned() {
    work.entries.noteAbandoned(slots.inUse());
  }

  @Override
  public boolean isServedBy(ThreadState thread) {
    return workers.equals(thread.root().home);
  }

  @Override
  public void hurry() {
    work.hurry();
  }

  @Override
  public boolean isStarved() {
    Pool owner = executor();
    boolean canGrow = !starter.hasFailed && !owner.isShutdown();
    return slots.inUse() > (canGrow ? owner.getMaximumPoolSize() : owner.getPoolSize());
  }

  @Override
  public void retire() {
    executor().setKeepAliveTime(RETIRED_KEEP_ALIVE_MILLIS, TimeUnit.MILLISECONDS);
    executor().allowCoreThreadTimeOut(true);
  }
}
