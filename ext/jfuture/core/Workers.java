package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes, names and counts the threads of one pool, and knows what each is running. */
final class Workers implements ThreadFactory {
  static final String STOPPED = "its pool was stopped";

  private final Engine engine;
  private final String prefix;
  private final Runnable afterExit;
  private final AtomicInteger live = new AtomicInteger();
  private final AtomicInteger serial = new AtomicInteger();
  private final Map<Thread, Strand> strands = new ConcurrentHashMap<>();
  private final ThreadFactory standard;
  private volatile ThreadFactory factory;
  private volatile boolean factoryGaveUp;
  private volatile boolean stopped;

  Workers(Engine engine, String poolName, @Nullable ThreadFactory custom, Runnable afterExit) {
    this.engine = engine;
    this.prefix = "j_future-" + poolName + "-";
    this.afterExit = afterExit;
    this.standard = DaemonThreads.named("", engine.host().classLoader());
    this.factory = custom == null ? standard : custom;
  }

  @Override
  public @Nullable Thread newThread(Runnable loop) {
    Thread thread = factory.newThread(() -> work(loop));
    factoryGaveUp = thread == null;
    // A name that the user's factory chose is kept.
    if (thread != null && thread.getName().isEmpty()) {
      thread.setName(prefix + serial.incrementAndGet());
    }
    return thread;
  }

  private void work(Runnable loop) {
    engine.host().workerStarting();
    Strand strand = engine.strand();
    strand.home = this;
    strand.interrupter = engine.host().interrupter();
    engine.workerStrand.set(strand);
    strands.put(Thread.currentThread(), strand);
    live.incrementAndGet();
    try {
      loop.run();
    } finally {
      live.decrementAndGet();
      strands.remove(Thread.currentThread());
      engine.workerStrand.remove();
      strand.home = null;
      afterExit.run();
      engine.host().workerEnding();
    }
  }

  /** Leaves out threads that are still starting, each of which has a task of its own. */
  int count() {
    return live.get();
  }

  /** One for each worker that is running a task. */
  List<Task<?, ?>> outermostTasks() {
    List<Task<?, ?>> tasks = new ArrayList<>();
    strands.forEach(
        (thread, strand) -> {
          Task<?, ?> task = strand.outermost();
          if (task != null) {
            tasks.add(task);
          }
        });
    return tasks;
  }

  void setFactory(ThreadFactory replacement) {
    factory = replacement;
  }

  boolean hasCustomFactory() {
    return !factory.equals(standard);
  }

  boolean factoryGaveUp() {
    return factoryGaveUp;
  }

  boolean isStopped() {
    return stopped;
  }

  /** Cancels every running task, and every task that one of these threads claims from now on. */
  void stop(boolean interrupt, Cascade cascade) {
    stopped = true;
    strands.forEach((thread, strand) -> stop(thread, strand, interrupt, cascade));
  }

  private void stop(Thread thread, Strand strand, boolean interrupt, Cascade cascade) {
    Task<?, ?> outermost = strand.outermost();
    for (Task<?, ?> task = outermost; task != null; task = task.nested()) {
      task.settle(Failure.cancellation(STOPPED), cascade);
    }
    if (outermost == null) {
      thread.interrupt();
    } else if (interrupt && strand.interrupter != null && strand.interruption == null) {
      new Interruption(engine, strand.interrupter).pursue();
    }
  }
}
