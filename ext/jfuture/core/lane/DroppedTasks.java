package jfuture.core.lane;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor.CallerRunsPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardOldestPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/**
 * Fails the tasks that one foreign executor has taken and will never run. No executor tells of
 * that, so there are three ways to find out: the JDK's rejection policies are wrapped, a thread
 * waits for the executor's end, and in any other case the garbage collector finds the entry.
 */
final class DroppedTasks {
  /** The thread that waits for the end leaves after this long, if nothing is queued by then. */
  private static final long KEEP_ALIVE_SECONDS = 1;

  private final Set<Task<?, ?>> queued = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean isWatched = new AtomicBoolean();

  /** It is in a class of its own, so that its thread starts on first use. */
  private static final class Collector {
    private static final Cleaner CLEANER = Cleaner.create();
  }

  /** What the executor gets. The future holds its task, but only the executor holds this. */
  private static final class Entry implements Runnable {
    private final Task<?, ?> task;
    private volatile boolean hasBegun;
    private volatile Cleaner.@Nullable Cleanable watch;

    Entry(Task<?, ?> task) {
      this.task = task;
    }

    @Override
    public void run() {
      hasBegun = true;
      try {
        task.run();
      } finally {
        endWatchIfBegun();
        Reference.reachabilityFence(this);
      }
    }

    void endWatchIfBegun() {
      Cleaner.Cleanable known = watch;
      if (hasBegun && known != null && !task.isQueued()) {
        known.clean();
      }
    }
  }

  /** One of the JDK's policies that discard, which now says what it has discarded. */
  private record Telling(RejectedExecutionHandler policy) implements RejectedExecutionHandler {
    static void install(ThreadPoolExecutor pool) {
      RejectedExecutionHandler policy = pool.getRejectedExecutionHandler();
      Class<?> type = policy.getClass();
      if (type == DiscardPolicy.class
          || type == DiscardOldestPolicy.class
          || type == CallerRunsPolicy.class) {
        pool.setRejectedExecutionHandler(new Telling(policy));
      }
    }

    @Override
    public void rejectedExecution(Runnable work, ThreadPoolExecutor pool) {
      if (pool.isShutdown() || policy instanceof DiscardPolicy) {
        discard(work);
      } else if (policy instanceof CallerRunsPolicy) {
        work.run();
      } else {
        discard(pool.getQueue().poll());
        pool.execute(work);
      }
    }

    private static void discard(@Nullable Runnable work) {
      if (work instanceof Entry entry) {
        fail(entry.task);
      }
    }
  }

  void execute(Executor executor, Task<?, ?> task) {
    if (executor instanceof ThreadPoolExecutor pool) {
      Telling.install(pool);
    }
    Entry entry = new Entry(task);
    executor.execute(entry);
    if (task.isQueued()) {
      queued.add(task);
      entry.watch = Collector.CLEANER.register(entry, () -> forget(task));
      entry.endWatchIfBegun();
      // The common pool never ends, and makes a thread that waits for that run its tasks.
      if (executor instanceof ExecutorService service && executor != ForkJoinPool.commonPool()) {
        watchEnd(service, task);
      }
    }
  }

  private void forget(Task<?, ?> task) {
    queued.remove(task);
    fail(task);
  }

  private void watchEnd(ExecutorService service, Task<?, ?> task) {
    if (!isWatched.get() && isWatched.compareAndSet(false, true)) {
      task.environment.timers.relay(() -> awaitEnd(service), noThread -> isWatched.set(false));
    }
  }

  private void awaitEnd(ExecutorService service) {
    try {
      do {
        boolean hasEnded = service.awaitTermination(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
        queued.stream()
            .filter(task -> hasEnded || !task.isQueued() || task.environment.hasEnded())
            .forEach(this::forget);
        isWatched.set(false);
      } while (!queued.isEmpty() && isWatched.compareAndSet(false, true));
    } catch (InterruptedException | RuntimeException refused) {
      // An application server's executor lets nobody wait for its end. It stays marked as watched.
      isWatched.set(true);
    }
  }

  /** The failure's listeners may call an executor, which the caller's thread must not do. */
  private static void fail(Task<?, ?> task) {
    if (task.isQueued() && task.abandon()) {
      Runnable failing =
          () ->
              task.fail(
                  new RejectedExecutionException(
                      "the executor " + task.lane.label + " has dropped the block"));
      task.environment.timers.relay(failing, noThread -> failing.run());
    }
  }
}
