package jfuture.core.task;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.util.Nullable;

/** What one runtime's tasks share, besides what its cells do. Two engines share nothing. */
public final class Engine extends Environment {
  /** Looks on at all waits and queues, for the sake of blocks that share a database connection. */
  public interface Onlooker {
    /** Runs a wait for the cell, which returns false if its time ran out. */
    boolean attend(Cell<?> cell, Blocking<Boolean> wait) throws InterruptedException;

    void onGivenUp(Cell<?> cell);

    void onQueued();
  }

  /** Looks on at all waits, for the sake of the locks that a waiting thread holds. */
  public interface Steward {
    <V> V whileAway(Cell<?> awaited, Blocking<V> wait) throws InterruptedException;

    /** Called when the graph of waits has a new edge. */
    void review();
  }

  /** Work that may wait for a cell. */
  public interface Blocking<V> {
    V run() throws InterruptedException;
  }

  public final Host host;

  /** Null until a database library has been loaded. */
  public volatile @Nullable Onlooker onlooker;

  /** Null until a library's objects have been given locks. */
  public volatile @Nullable Steward steward;

  /** Each of these is run when the graph of waits has a new edge. Mostly there are none. */
  public final Set<Runnable> onNewDependency = ConcurrentHashMap.newKeySet();

  public final Events events = new Events();

  final Object chainLock = new Object();

  /** Holds the state of each pool worker, which is quicker than asking the host. */
  @SuppressWarnings("ThreadLocalUsage") // One engine, and so one of these, to a runtime.
  private final ThreadLocal<ThreadState> workerState = new ThreadLocal<>();

  private final Set<ThreadState> foreignWorkers =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private volatile boolean contextInUse;
  private volatile boolean exiting;

  public Engine(Host host, Executor relays, Executor reporters) {
    super(host.clock(), relays, reporters, host::reportUnhandled);
    this.host = host;
  }

  @Override
  public void noteGivenUp(Cell<?> cell) {
    Onlooker current = onlooker;
    if (current != null) {
      current.onGivenUp(cell);
    }
  }

  @Override
  public void noteNewDependency() {
    Steward current = steward;
    if (current != null) {
      current.review();
    }
    if (!onNewDependency.isEmpty()) {
      onNewDependency.forEach(Runnable::run);
    }
  }

  /** Tells all who may need to get the task going that it is now in its lane's queue. */
  void announceQueued(Task<?, ?> task) {
    task.announce(task);
    Onlooker current = onlooker;
    if (current != null) {
      current.onQueued();
    }
  }

  /** The state of the calling thread, or of the calling coroutine. */
  public ThreadState thread() {
    ThreadState worker = workerState.get();
    return worker != null ? worker : host.thread();
  }

  /** Runs the whole life of the calling thread as one of that pool's workers or spares. */
  public void runAsWorker(ThreadState.Home home, Consumer<ThreadState> life) {
    host.workerStarting();
    ThreadState thread = host.thread();
    thread.home = home;
    workerState.set(thread);
    try {
      life.accept(thread);
    } finally {
      workerState.remove();
      thread.home = null;
      thread.hostsRecord = null;
      host.workerEnding();
    }
  }

  /**
   * The context that new work inherits from the caller. This costs a single read until a context is
   * first used.
   */
  public Context context() {
    return contextInUse ? thread().context() : Context.EMPTY;
  }

  /** Runs the work with a changed context. */
  public <V> V within(UnaryOperator<Context> change, Supplier<V> work) {
    if (!contextInUse) {
      contextInUse = true;
    }
    ThreadState thread = thread();
    Context outer = thread.swapContext(change.apply(thread.context()));
    try {
      return work.get();
    } finally {
      thread.swapContext(outer);
    }
  }

  /** Notes that the host is exiting, so that no periodic job starts another run. */
  public void beginExit() {
    exiting = true;
  }

  public boolean isExiting() {
    return exiting;
  }

  /**
   * Records the calling thread as a worker of a foreign executor, since it is running a task for
   * one.
   */
  public void noteForeignWorker(ThreadState caller) {
    if (caller.foreignInterrupter == null) {
      caller.foreignInterrupter = host.interrupter();
      foreignWorkers.add(caller);
    }
  }

  public List<ThreadState> foreignWorkers() {
    return List.copyOf(foreignWorkers);
  }
}
