package jfuture.core.lane;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import jfuture.core.cell.Trampoline;
import jfuture.core.permit.Permits;
import jfuture.core.task.Engine;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.task.WorkerTrampoline;
import jfuture.core.util.Nullable;

/**
 * An executor that the gem did not make. Its {@code execute} may block or throw, as a user's code
 * may.
 */
public class ForeignLane extends Lane implements Lender {
  private final Executor executor;
  private final ForeignThreads threads;

  public ForeignLane(Engine engine, String name, Executor executor, ForeignThreads threads) {
    super(engine, name, Kind.FOREIGN, null);
    this.executor = executor;
    this.threads = threads;
  }

  public final Executor executor() {
    return executor;
  }

  /**
   * Whether the executor is shut down. It is always false for one that is no {@code
   * ExecutorService}.
   */
  public final boolean isShutDown() {
    return executor instanceof ExecutorService service && service.isShutdown();
  }

  @Override
  protected void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline) {
    if (trampoline != null && engine.timers.isCurrentThread()) {
      task.dispatchFromRelay();
      return;
    }
    if (trampoline instanceof WorkerTrampoline worker
        && worker.hasRoomFor(executor)
        && maySkipQueue()) {
      worker.keepAsSuccessor(task);
      return;
    }
    // The executor may run the task on this very thread. callOut lets the task know that, so that
    // it adds its listeners to our trampoline, and a long chain does not deepen the stack.
    engine.thread().caller.callOut(trampoline, () -> threads.dropped.execute(executor, task));
    // A waiter may have looked too early, while the task was still on its way from the timers.
    threads.permits.changed();
  }

  @Override
  protected final @Nullable Executor welcome(ThreadState thread) {
    if (thread.caller.isPresent()) {
      return null;
    }
    engine.noteForeignWorker(thread);
    threads.enter(thread);
    // Callbacks may skip the queue only on the JDK's own class, because a subclass or a wrapper may
    // need to see every task.
    return executor.getClass() == ThreadPoolExecutor.class ? executor : null;
  }

  @Override
  protected final void dismiss(ThreadState thread) {
    if (!thread.caller.isPresent()) {
      threads.leave(thread);
    }
  }

  /**
   * Whether a callback can run at once on this thread without overtaking queued work. With a custom
   * rejection handler it cannot, because the handler may have run the last task on a thread that is
   * not the pool's.
   */
  private boolean maySkipQueue() {
    return executor instanceof ThreadPoolExecutor pool
        && pool.getQueue().isEmpty()
        && !pool.isShutdown()
        && pool.getRejectedExecutionHandler().getClass() == ThreadPoolExecutor.AbortPolicy.class;
  }

  @Override
  public int width() {
    return executor instanceof ThreadPoolExecutor pool
            && pool.getMaximumPoolSize() < Integer.MAX_VALUE
        ? pool.getMaximumPoolSize()
        : super.width();
  }

  @Override
  public final boolean isServedBy(ThreadState thread) {
    Task<?, ?> outermost = thread.root().outermost();
    return outermost != null
        && outermost.lane instanceof ForeignLane lane
        && lane.executor == executor;
  }

  /** Only a ThreadPoolExecutor can say that it has an idle thread for each queued task. */
  @Override
  public final boolean needsSpare() {
    return !(executor instanceof ThreadPoolExecutor pool)
        || pool.getQueue().size() > pool.getPoolSize() - pool.getActiveCount();
  }

  @Override
  public final void startSpare(SpareWork work) {
    threads.spares.accept(work);
  }

  @Override
  public final Permits permits() {
    return threads.permits;
  }
}
