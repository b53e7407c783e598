package jfuture.core.task;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** Where tasks run: the core's view of an executor. */
public abstract class Lane {
  /** What a spare thread does on a lent permit. */
  public interface SpareWork {
    void serve(ThreadState thread);

    /** Called once, also if it has not been served because no thread would start. */
    void end(boolean served);
  }

  public static final String STOPPED = "its pool was stopped";

  private static final int MODEST_WIDTH = 20;

  public final Engine engine;
  public final String name;

  protected Lane(Engine engine, String name) {
    this.engine = engine;
    this.name = name;
  }

  /** How many tasks it runs at once, if there is a limit; else a modest number. */
  public int width() {
    return MODEST_WIDTH;
  }

  /** Takes new work, or throws. */
  protected void admit(Task<?, ?> task) throws InterruptedException {
    reserve();
    enqueueNew(task);
  }

  /** Queues new work whose slot is reserved. If this throws, the task will never run. */
  protected final void enqueueNew(Task<?, ?> task) {
    if (!task.markQueued()) {
      return;
    }
    try {
      enqueue(task, null);
    } catch (Throwable refusal) {
      if (task.withdraw()) {
        throw refusal;
      }
    }
    // A worker that waits for a scope has heard of the task already.
    task.announceQueued();
  }

  /** Takes a slot, even beyond the limit: accepted work is never lost to a full queue. */
  protected void reserve() {}

  /** Takes a slot within the limit. */
  public boolean tryReserve() {
    reserve();
    return true;
  }

  /**
   * Takes a slot for one of many items: within the limit, unless no other item is in flight, since
   * a batch must neither overflow the queue nor stall.
   */
  public final boolean reserveForBatch(boolean isOnlyItem) {
    if (isOnlyItem) {
      reserve();
    }
    return isOnlyItem || tryReserve();
  }

  public void release(boolean ran) {}

  /** Gets a task that holds a slot to a worker, or throws. New work comes with no trampoline. */
  protected abstract void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline);

  /**
   * The thread is about to run one of this lane's tasks, and nothing else. Returns the pool whose
   * callbacks it may run right after, if there is one.
   */
  protected @Nullable Executor welcome(ThreadState thread) {
    return null;
  }

  /** A reader is about to wait for a task that is queued here. */
  public void hurry() {}

  /** The task has left, but will not settle yet. */
  protected void forget(Task<?, ?> task) {}

  /** A task that may still be in the queue no longer needs its place there. */
  public void entryAbandoned() {}

  /** What must make progress before a queued task can start, besides a worker coming free. */
  public @Nullable Cell<?> obstacle() {
    return null;
  }

  /** What is known to be queued, oldest first. It ends even while more is being added. */
  public Stream<? extends Runnable> queued() {
    return Stream.empty();
  }

  /** A task, queued on another lane, that would run this lane's queued tasks. */
  public @Nullable Task<?, ?> queuedCarrier() {
    return null;
  }

  /** Whether the carrier, run out of turn for the task, would run that and no other. */
  public boolean carriesNext(Task<?, ?> carrier, Task<?, ?> task) {
    return false;
  }

  /** Null for a lane that lends none. */
  public @Nullable Permits permits() {
    return null;
  }

  /** This lane, and those that its carriers go through. */
  public Stream<Lane> andBeneath() {
    return Stream.of(this);
  }

  /** Has another thread serve the work and then end it; or throws. */
  public void startSpare(SpareWork work) {
    throw new UnsupportedOperationException("pool " + name + " has no spares");
  }

  /** Its own threads, if each is known to be running a task; else none. */
  public List<ThreadState> busyThreads() {
    return List.of();
  }

  /** Whether the thread is one of this lane's own workers. */
  public boolean isServedBy(ThreadState thread) {
    return false;
  }

  /** Whether each start here, or on a lane beneath, must wait its time. No waiter may skip that. */
  public boolean isPaced() {
    return false;
  }

  /** Whether it is known to have more work than workers. */
  public boolean isStarved() {
    return false;
  }
}
