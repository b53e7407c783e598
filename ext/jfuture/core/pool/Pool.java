package jfuture.core.pool;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.Vacancies;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** The executor that users hold. Every public method is one that the JDK class has. */
public final class Pool extends ThreadPoolExecutor {
  /**
   * Wraps a task while it is handed to a new thread, and notes whether the JDK refused to start
   * that thread.
   */
  static final class FirstTask implements Runnable {
    private final Runnable work;
    private boolean refused;

    private FirstTask(Runnable work) {
      this.work = work;
    }

    @Override
    public void run() {
      work.run();
    }
  }

  private final PoolLane lane;

  /** Set while a caller is in one of the JDK's methods that start workers. */
  private final ThreadLocal<Boolean> starting = new ThreadLocal<>();

  private volatile RejectedExecutionHandler handler = new AbortPolicy();

  public Pool(Pools pools, PoolSettings settings, @Nullable ThreadFactory threads) {
    this(new PoolLane(pools, settings, threads), settings);
    pools.all.add(this);
  }

  private Pool(PoolLane lane, PoolSettings settings) {
    super(
        settings.coreSize(),
        settings.maxSize(),
        settings.keepAliveNanos(),
        TimeUnit.NANOSECONDS,
        new PoolQueue(lane),
        lane.workers,
        (entry, pool) -> ((FirstTask) entry).refused = true);
    this.lane = lane;
    lane.attach(this);
  }

  PoolLane lane() {
    return lane;
  }

  /**
   * Starts a worker with its first entry. Returns false if the pool is at its maximum, or is shut
   * down.
   */
  boolean startWorker(Runnable work) {
    FirstTask first = new FirstTask(work);
    return startingWorkers(
        () -> {
          super.execute(first);
          return !first.refused;
        });
  }

  private <T> T startingWorkers(Supplier<T> call) {
    starting.set(true);
    try {
      return call.get();
    } finally {
      starting.remove();
    }
  }

  @Override
  public boolean prestartCoreThread() {
    return startingWorkers(super::prestartCoreThread);
  }

  @Override
  public int prestartAllCoreThreads() {
    return startingWorkers(super::prestartAllCoreThreads);
  }

  @Override
  public void setCorePoolSize(int size) {
    startingWorkers(
        () -> {
          super.setCorePoolSize(size);
          return size;
        });
  }

  @Override
  public void execute(Runnable command) {
    try {
      lane.execute(Objects.requireNonNull(command));
    } catch (RejectedExecutionException refusal) {
      if (!isShutdown() || !lane.saturation.askHandler(command)) {
        throw refusal;
      }
    } catch (InterruptedException e) {
      throw Vacancies.interrupted(e);
    }
  }

  @Override
  public void shutdown() {
    // End the periodic jobs first. Otherwise their next runs would be refused, and reported as
    // errors.
    lane.admission().closing.settle(true);
    super.shutdown();
    // Creators that wait for room must learn that there will be none.
    lane.vacancies.signal();
  }

  @Override
  protected void beforeExecute(Thread worker, Runnable entry) {
    lane.starting();
    if (lane.workers.isStopped()) {
      worker.interrupt();
    }
  }

  @Override
  protected void afterExecute(Runnable entry, @Nullable Throwable thrown) {
    lane.finished(entry instanceof FirstTask first ? first.work : entry);
  }

  /**
   * Cancels every queued and running future. It does not call the JDK's own shutdownNow, whose Java
   * interrupt would leave a Ruby Queue#pop waiting, and would cut short a sleep in an ensure
   * clause.
   */
  @Override
  public List<Runnable> shutdownNow() {
    return stop(true);
  }

  List<Runnable> stop(boolean interrupt) {
    shutdown();
    List<Runnable> neverStarted = new ArrayList<>();
    getQueue().drainTo(neverStarted);
    Trampoline.run(trampoline -> lane.workers.stop(interrupt, trampoline));
    lane.permits().removeLimit();
    // Call shutdown again, so that a pool with no workers notices that its queue is now empty, and
    // terminates.
    shutdown();
    return neverStarted;
  }

  @Override
  protected void terminated() {
    lane.spares.shutdown();
  }

  /**
   * The spare threads must have ended too, since a spare can outlive the reader that lent it a
   * permit.
   */
  @Override
  public boolean isTerminated() {
    return super.isTerminated() && lane.spares.isTerminated();
  }

  @Override
  public boolean isTerminating() {
    return isShutdown() && !isTerminated();
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
    long start = System.nanoTime();
    return super.awaitTermination(timeout, unit)
        && lane.spares.awaitTermination(
            Durations.left(Math.max(0, unit.toNanos(timeout)), start), TimeUnit.NANOSECONDS);
  }

  @Override
  public void setMaximumPoolSize(int size) {
    super.setMaximumPoolSize(size);
    lane.resized();
  }

  @Override
  public long getTaskCount() {
    return lane.slots.everTaken();
  }

  @Override
  public long getCompletedTaskCount() {
    return lane.slots.completed();
  }

  /**
   * Gives users the factory that they have set. But the JDK's class calls this method too when it
   * starts a thread, and must get the factory that makes workers. It does so inside the methods
   * above, and on a worker that is ending.
   */
  @Override
  public ThreadFactory getThreadFactory() {
    Workers.Worker caller = lane.workers.current();
    boolean isForJdk = starting.get() != null || (caller != null && caller.isBetweenEntries);
    return isForJdk ? lane.workers : lane.workers.factory;
  }

  @Override
  public void setThreadFactory(ThreadFactory threads) {
    lane.workers.factory = Objects.requireNonNull(threads);
  }

  @Override
  public RejectedExecutionHandler getRejectedExecutionHandler() {
    return handler;
  }

  @Override
  public void setRejectedExecutionHandler(RejectedExecutionHandler replacement) {
    handler = Objects.requireNonNull(replacement);
  }
}
