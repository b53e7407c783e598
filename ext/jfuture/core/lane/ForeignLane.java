package jfuture.core.lane;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Permits;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.task.WorkerTrampoline;
import jfuture.core.util.Nullable;

/**
 * An executor that the gem did not make. Its {@code execute} counts as the user's code. Its load is
 * unknown, so it is never known to be starved: only time can tell.
 */
public class ForeignLane extends Lane implements Lender {
  private final Executor executor;

  public ForeignLane(Engine engine, String name, Executor executor) {
    super(engine, name, Kind.FOREIGN, null);
    this.executor = executor;
  }

  public final Executor executor() {
    return executor;
  }

  /** False if the executor has no way to say. */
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
    // The executor may run the task right here. The task then knows that the thread is borrowed,
    // and leaves its listeners to the trampoline, which keeps a chain's stack constant.
    engine.thread().caller.callOut(trampoline, () -> executor.execute(task));
  }

  @Override
  protected final @Nullable Executor welcome(ThreadState thread) {
    if (thread.caller.isPresent()) {
      return null;
    }
    engine.noteForeignWorker(thread);
    // Only the JDK's own class: a subclass or a wrapper may need to see every task.
    return executor.getClass() == ThreadPoolExecutor.class ? executor : null;
  }

  /**
   * Whether a callback that skips the queue overtakes nothing. Another handler may have passed the
   * last task to a thread that is not the pool's.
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
    return isOwn(thread.root().outermost());
  }

  private boolean isOwn(@Nullable Task<?, ?> outermost) {
    return outermost != null
        && outermost.lane instanceof ForeignLane lane
        && lane.executor == executor;
  }

  /** Only a ThreadPoolExecutor tells of threads that are not running one of the gem's tasks. */
  @Override
  public final List<ThreadState> busyThreads() {
    List<ThreadState> workers =
        engine.foreignWorkers().stream().filter(thread -> isOwn(thread.outermost())).toList();
    return executor instanceof ThreadPoolExecutor pool && workers.size() < pool.getPoolSize()
        ? List.of()
        : workers;
  }

  @Override
  public final Permits permits() {
    return engine.foreignPermits;
  }
}
