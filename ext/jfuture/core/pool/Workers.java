package jfuture.core.pool;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;
import jfuture.core.task.Interrupter;
import jfuture.core.task.Interruption;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** Makes, names and counts the threads of one pool, and knows what each is running. */
final class Workers implements ThreadFactory, ThreadState.Home {
  /** One of the pool's threads, or of its spares. */
  static final class Worker {
    final ThreadState state;

    /** Whether the thread is in the pool's own code, and not running an entry. */
    boolean isBetweenEntries;

    private final Thread thread = Thread.currentThread();
    private final Interrupter interrupter;

    private Worker(ThreadState state, Interrupter interrupter) {
      this.state = state;
      this.interrupter = interrupter;
    }
  }

  volatile ThreadFactory factory;
  volatile boolean factoryGaveUp;

  private final Engine engine;
  private final String prefix;
  private final Runnable afterExit;
  private final AtomicInteger live = new AtomicInteger();
  private final AtomicInteger serial = new AtomicInteger();
  private final AtomicInteger spareSerial = new AtomicInteger();
  private final Set<Worker> all = ConcurrentHashMap.newKeySet();

  @SuppressWarnings("ThreadLocalUsage") // Set on this pool's threads only, and until they end.
  private final ThreadLocal<Worker> current = new ThreadLocal<>();

  private final ThreadFactory standard;
  private volatile boolean stopped;

  Workers(Engine engine, String poolName, @Nullable ThreadFactory custom, Runnable afterExit) {
    this.engine = engine;
    this.prefix = "j_future-" + poolName + "-";
    this.afterExit = afterExit;
    this.standard = engine.host.threads("");
    this.factory = custom == null ? standard : custom;
  }

  @Override
  public @Nullable Thread newThread(Runnable loop) {
    Thread thread = named(() -> work(loop), prefix, serial);
    factoryGaveUp = thread == null;
    return thread;
  }

  @Nullable
  Thread newSpare(Runnable loop) {
    return named(loop, prefix + "spare-", spareSerial);
  }

  /** Makes a thread and names it after the pool, unless the user's factory has given it a name. */
  private @Nullable Thread named(Runnable life, String start, AtomicInteger count) {
    Thread thread = factory.newThread(() -> engine.runAsWorker(this, state -> enrol(state, life)));
    if (thread != null && thread.getName().isEmpty()) {
      thread.setName(start + count.incrementAndGet());
    }
    return thread;
  }

  private void enrol(ThreadState state, Runnable life) {
    Worker worker = new Worker(state, engine.host.interrupter());
    current.set(worker);
    all.add(worker);
    try {
      life.run();
    } finally {
      all.remove(worker);
      current.remove();
    }
  }

  private void work(Runnable loop) {
    current.get().isBetweenEntries = true;
    live.incrementAndGet();
    try {
      loop.run();
    } finally {
      live.decrementAndGet();
      afterExit.run();
    }
  }

  /** Null on a thread that is not this pool's. */
  @Nullable
  Worker current() {
    return current.get();
  }

  /**
   * The number of workers. It leaves out threads that are still starting, because each of those
   * brings its own first task.
   */
  int count() {
    return live.get();
  }

  boolean hasCustomFactory() {
    return !factory.equals(standard);
  }

  @Override
  public boolean isStopped() {
    return stopped;
  }

  /** Cancels every running task, and every task that one of these threads claims from now on. */
  void stop(boolean interrupt, Trampoline trampoline) {
    stopped = true;
    for (Worker worker : all) {
      Task<?, ?> outermost = worker.state.outermost();
      for (Task<?, ?> task = outermost; task != null; task = task.nested()) {
        task.cancel(Lane.STOPPED, trampoline);
      }
      if (outermost == null) {
        worker.thread.interrupt();
      } else if (interrupt) {
        Interruption.force(engine, worker.state, worker.interrupter);
      }
    }
  }

  void killTasks() {
    all.stream()
        .filter(worker -> worker.state.outermost() != null)
        .forEach(worker -> worker.interrupter.kill());
  }
}
