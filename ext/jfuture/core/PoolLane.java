package jfuture.core;

import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Admission and growth for a {@link Pool}. Both follow from one number, the slots in use: the pool
 * grows while it exceeds the workers, and is full when it reaches workers plus queue.
 */
final class PoolLane extends Lane {
  private static final long RETIRED_KEEP_ALIVE_MILLIS = 50;

  @SuppressWarnings("UnnecessaryLambda") // It is recognised by its identity.
  private static final Runnable NOTHING = () -> {};

  private final PoolSettings settings;
  private final Slots slots = new Slots();
  private final WorkQueue work = new WorkQueue();
  private final Workers workers;
  private final Vacancies vacancies;
  private @Nullable Pool pool;

  PoolLane(Engine engine, PoolSettings settings, @Nullable ThreadFactory threads) {
    super(engine, settings.name());
    this.settings = settings;
    this.workers = new Workers(engine, settings.name(), threads, this::replaceWorkerIfNeeded);
    this.vacancies = new Vacancies(engine);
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

  int queued() {
    Pool owner = executor();
    long running = owner.isShutdown() ? workers.count() : owner.getMaximumPoolSize();
    return (int) Math.max(0, slots.inUse() - running);
  }

  @Override
  void admit(Task<?, ?> task) {
    if (tryReserve()) {
      enqueueNew(task);
    } else {
      overflow(() -> runUnqueued(task));
    }
  }

  /** Takes a runnable that is not one of this lane's tasks. */
  void execute(Runnable command) {
    if (!offer(command)) {
      overflow(command);
    }
  }

  boolean offer(Runnable command) {
    if (!tryReserve()) {
      return false;
    }
    try {
      // A task of another lane frees that lane's slot, not this one's, so it must be hidden.
      push(command instanceof Task ? () -> command.run() : command);
      return true;
    } catch (Throwable refusal) {
      release(false);
      throw refusal;
    }
  }

  boolean offer(Runnable command, long timeoutNanos) throws InterruptedException {
    return vacancies.await(() -> offer(command), timeoutNanos);
  }

  private boolean tryReserve() {
    return slots.tryTake((long) executor().getMaximumPoolSize() + settings.queueSize());
  }

  private void overflow(Runnable command) {
    Pool owner = executor();
    RejectedExecutionHandler handler = owner.getRejectedExecutionHandler();
    if (owner.isShutdown()) {
      throw shutDown();
    }
    if (handler.getClass() == ThreadPoolExecutor.AbortPolicy.class) {
      throw new RejectedExecutionException(
          "pool %s is full (max_pool_size: %d, queue_size: %d)"
              .formatted(name(), owner.getMaximumPoolSize(), settings.queueSize()));
    }
    handler.rejectedExecution(command, owner);
  }

  private void runUnqueued(Task<?, ?> task) {
    reserve();
    task.markQueued();
    task.runOn(engine.strand());
  }

  @Override
  void reserve() {
    slots.take();
  }

  @Override
  void release(boolean ran) {
    slots.free(ran);
    vacancies.signal();
  }

  @Override
  void enqueue(Task<?, ?> task, @Nullable Cascade cascade) {
    if (cascade != null && workers.hasCustomFactory() && engine.timers().isCurrentThread()) {
      engine.timers().relayDispatch(task);
    } else {
      push(task);
    }
  }

  private void push(Runnable entry) {
    Pool owner = executor();
    if (owner.isShutdown()) {
      throw shutDown();
    }
    if (needsWorker() && owner.startWorker(entry)) {
      return;
    }
    work.push(entry);
    // The pool may have been shut down, or its last worker have left, since the checks above.
    boolean unserved = owner.isShutdown() || (workers.count() == 0 && !findWorker());
    if (unserved && work.entries.remove(entry)) {
      // Lets the pool end, if this entry was all that kept it from ending.
      owner.remove(NOTHING);
      throw owner.isShutdown() ? shutDown() : noThread();
    }
  }

  private boolean needsWorker() {
    int count = workers.count();
    return count < executor().getMaximumPoolSize() && slots.inUse() > count;
  }

  private boolean findWorker() {
    Pool owner = executor();
    return owner.getPoolSize() > 0 || owner.startWorker(NOTHING) || !workers.factoryGaveUp();
  }

  /** A worker may time out just after a creator has counted on it. */
  private void replaceWorkerIfNeeded() {
    if (needsWorker() && !work.entries.isEmpty()) {
      executor().startWorker(NOTHING);
    }
  }

  /** A worker has run an entry. Tasks free their own slots. */
  @SuppressWarnings("ReferenceEquality")
  void finished(Runnable entry) {
    if (!(entry instanceof Task) && entry != NOTHING) {
      release(true);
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
    work.noteAbandoned(slots.inUse());
  }

  @Override
  boolean isServedBy(Strand strand) {
    return workers.equals(strand.home);
  }

  @Override
  boolean isStarved(boolean overdue) {
    Pool owner = executor();
    boolean canGrow = !overdue && !owner.isShutdown();
    return slots.inUse() > (canGrow ? owner.getMaximumPoolSize() : owner.getPoolSize());
  }

  @Override
  void retire() {
    executor().setKeepAliveTime(RETIRED_KEEP_ALIVE_MILLIS, TimeUnit.MILLISECONDS);
    executor().allowCoreThreadTimeOut(true);
  }

  private RejectedExecutionException shutDown() {
    return new RejectedExecutionException("pool " + name() + " is shut down");
  }

  private RejectedExecutionException noThread() {
    return new RejectedExecutionException(
        "the thread_factory of pool " + name() + " gave no thread");
  }
}
