package jfuture.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Everything that one language runtime's futures share. Two engines share nothing. */
public final class Engine {
  private static final long CLEAN_UP_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Spares a pool's workers the host's look-up. */
  @SuppressWarnings("ThreadLocalUsage") // One engine, and so one of these, to a runtime.
  final ThreadLocal<ThreadState> workerState = new ThreadLocal<>();

  /** The threads of foreign executors that have run a task. Guarded by itself. */
  final Set<ThreadState> foreignWorkers = Collections.newSetFromMap(new WeakHashMap<>());

  final Object chainLock = new Object();

  /** Those that have lost their name, or never had one, too. Guarded by itself. */
  final Set<Pool> pools = Collections.newSetFromMap(new WeakHashMap<>());

  private final Host host;
  private final SpareScheduler scheduler = new SpareScheduler();
  private final Timers timers;
  private final UnreadFailures unreadFailures = new UnreadFailures(this);
  private final Registry registry = new Registry(this);

  private final Events events = new Events();
  private final Lane inlineLane = new InlineLane(this);
  private volatile boolean contextInUse;
  private volatile boolean ended;

  public Engine(Host host) {
    this.host = host;
    this.timers = new Timers(this);
  }

  public Host host() {
    return host;
  }

  public Registry registry() {
    return registry;
  }

  /** What new work inherits from the caller. Until some context is set, asking costs one read. */
  public Context context() {
    return contextInUse ? thread().context : Context.EMPTY;
  }

  /** Runs the work with a changed context. */
  public <V> V within(UnaryOperator<Context> change, Supplier<V> work) {
    if (!contextInUse) {
      contextInUse = true;
    }
    ThreadState thread = thread();
    Context outer = thread.context;
    thread.context = change.apply(outer);
    try {
      return work.get();
    } finally {
      thread.context = outer;
    }
  }

  public Events events() {
    return events;
  }

  /** Runs each task at once, on the thread that starts it. */
  public Lane inlineLane() {
    return inlineLane;
  }

  /** The thread of the calling thread, or of the calling coroutine. */
  public ThreadState thread() {
    ThreadState worker = workerState.get();
    return worker != null ? worker : host.thread();
  }

  /** Reports the failures that are still unread, and lets every idle thread end. */
  public void close() {
    unreadFailures.reportAll();
    registry.retireAll();
    timers.clear();
  }

  /**
   * The host has gone, but the JVM lives on: no block starts from now on, and those that run are
   * killed. Waits a while for them, as their clean-up needs the host.
   */
  public void end() throws InterruptedException {
    ended = true;
    timers.stop();
    List<Pool> all = copyOf(pools);

    copyOf(foreignWorkers).forEach(ThreadState::killTask);
    for (Pool pool : all) {
      pool.lane().workers().threads().forEach(ThreadState::killTask);
      pool.getQueue().clear();
      pool.shutdown();
    }
    long start = System.nanoTime();
    for (Pool pool : all) {
      pool.awaitTermination(Durations.left(CLEAN_UP_NANOS, start), TimeUnit.NANOSECONDS);
    }
    // Only now: a cancellation would begin a block's clean-up, and the kill would cut that short.
    all.forEach(pool -> pool.stop(false));
  }

  public boolean hasEnded() {
    return ended;
  }

  private static <E> List<E> copyOf(Set<E> guarded) {
    synchronized (guarded) {
      return new ArrayList<>(guarded);
    }
  }

  SpareScheduler scheduler() {
    return scheduler;
  }

  Timers timers() {
    return timers;
  }

  UnreadFailures unreadFailures() {
    return unreadFailures;
  }
}
