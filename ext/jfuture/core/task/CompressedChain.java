package jfuture.core.task;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Follower;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * Lets a job that returns its own next run go on in constant memory. Each task would normally
 * follow the next, and the whole chain would stay alive. Instead, this one cell stands for such a
 * run of tasks, and follows the last of them. Each task points here through its {@link Link}. This
 * cell holds a task only if something listens to it, and any other task fetches its outcome when it
 * is next asked.
 *
 * <p>An outcome travels towards the start of the chain, so a cancellation reaches only the tasks
 * before the cancelled one. All chains of an engine share one lock, under which no user's code
 * runs.
 */
final class CompressedChain<V> extends Follower<V> {
  /**
   * The known outcomes, by position in the chain. A task's outcome is the first one at or after its
   * own position.
   */
  private final NavigableMap<Long, Object> outcomes = new TreeMap<>();

  private final NavigableMap<Long, Task<?, ?>> held = new TreeMap<>();
  private final Object lock;
  private long length;

  /**
   * If this chain has been merged into another, that one, and the position at which this one starts
   * there.
   */
  private @Nullable CompressedChain<?> whole;

  private long offset;

  private CompressedChain(Engine engine) {
    super(engine);
    lock = engine.chainLock;
  }

  /**
   * Compresses the chain at this task, if it is part of one. Call this when the task has begun to
   * follow the future that it returned.
   */
  static void tryAt(Task<?, ?> task, Trampoline trampoline) {
    if (!(task.soleConsumer() instanceof Follower<?>)) {
      return;
    }
    CompressedChain<?> chain;
    synchronized (task.lane.engine.chainLock) {
      chain = runFor(task, trampoline);
      if (chain == null) {
        return;
      }
      chain.advance(trampoline);
    }
    // Check for a deadlock again. A thread that closed a cycle meanwhile may have missed it,
    // because the links were being moved.
    Deadlocks.failIfStuck(chain, trampoline);
  }

  private static @Nullable CompressedChain<?> runFor(Task<?, ?> task, Trampoline trampoline) {
    Listener consumer = task.soleConsumer();
    if (consumer instanceof CompressedChain<?> chain) {
      return chain;
    }
    if (!(consumer instanceof Task<?, ?> outer) || !outer.hasLeft()) {
      return null;
    }
    CompressedChain<?> chain = new CompressedChain<>(task.lane.engine);
    return chain.takeIn(task, trampoline) ? chain : null;
  }

  /** Takes in all the tasks ahead that have already finished and returned their next one. */
  private void advance(Trampoline trampoline) {
    boolean moved = true;
    while (moved && dependency() instanceof Task<?, ?> end && equals(end.soleConsumer())) {
      moved =
          end.dependency() instanceof Link link ? merge(link, trampoline) : takeIn(end, trampoline);
    }
  }

  private boolean takeIn(Task<?, ?> task, Trampoline trampoline) {
    Cell<?> next = task.hasLeft() ? task.dependency() : null;
    Link link = new Link(this, length, task);
    if (next == null || !next.hasListener(task) || !task.addListener(link)) {
      return false;
    }
    length++;
    moveOn(task, next, trampoline);
    task.setDependency(link);
    task.announce(link);
    next.removeListener(task);
    // Check after setting the dependency. A listener that is added meanwhile either finds the link,
    // or is seen here.
    if (task.hasConsumers()) {
      held.put(link.position, task);
    }
    return true;
  }

  /** Merges the chain that starts where this one ends into this one. Returns false if it cannot. */
  private boolean merge(Link first, Trampoline trampoline) {
    CompressedChain<?> later = first.owner;
    Cell<?> next = later.dependency();
    if (next == null
        || first.position > 0
        || later.whole != null
        || equals(later)
        || !later.outcomes.isEmpty()) {
      return false;
    }
    environment.ordering.pass(later, this);
    moveOn(first.task, next, trampoline);
    later.whole = this;
    later.offset = length;
    later.setDependency(this);
    later.announce(this);
    next.removeListener(later);
    if (!first.task.hasConsumers()) {
      later.held.remove(first.position);
    }
    later.held.forEach((position, task) -> held.put(length + position, task));
    later.held.clear();
    length += later.length;
    return true;
  }

  private void moveOn(Cell<?> from, Cell<?> to, Trampoline trampoline) {
    environment.ordering.pass(from, this);
    dependOn(to, trampoline);
    from.removeListener(this);
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    synchronized (lock) {
      if (source.equals(dependency())) {
        settle(source.outcome(), trampoline);
      }
    }
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    synchronized (lock) {
      super.afterSettled(trampoline);
      at(length - 1, (run, last) -> run.settleUpTo(last, outcome(), trampoline));
    }
  }

  private void settleUpTo(long position, Object outcome, Trampoline trampoline) {
    if (outcomes.ceilingKey(position) == null) {
      outcomes.put(position, outcome);
      while (!held.isEmpty() && held.firstKey() <= position) {
        handOut(outcome, held.pollFirstEntry().getValue(), trampoline);
      }
    }
  }

  private void handOut(Object outcome, Task<?, ?> task, Trampoline trampoline) {
    environment.ordering.pass(this, task);
    task.settle(outcome, trampoline);
  }

  /**
   * Runs the action under the lock, with the chain that this position has been merged into by now,
   * and the position there.
   */
  private void at(long position, ObjLongConsumer<CompressedChain<?>> action) {
    synchronized (lock) {
      CompressedChain<?> run = this;
      long there = position;
      while (run.whole != null) {
        there += run.offset;
        run = run.whole;
      }
      action.accept(run, there);
    }
  }

  /**
   * A task's position in a chain. It is the task's dependency, and it also listens for the task's
   * cancellation.
   */
  static final class Link extends Cell<Object> {
    private final CompressedChain<?> owner;
    private final long position;
    private final Task<?, ?> task;

    private Link(CompressedChain<?> owner, long position, Task<?, ?> task) {
      super(owner.environment);
      this.owner = owner;
      this.position = position;
      this.task = task;
    }

    /**
     * Settles the task if its outcome is known. Otherwise, if something listens to the task, it has
     * the chain hold the task and settle it later.
     */
    void bringUpToDate() {
      // This thread is in the middle of compressing the chain, and settles or holds the task
      // itself. Listeners must not be called under the lock.
      if (Thread.holdsLock(owner.lock)) {
        return;
      }
      Trampoline trampoline = new Trampoline();
      owner.at(
          position,
          (run, there) -> {
            Map.Entry<Long, Object> known = run.outcomes.ceilingEntry(there);
            if (known != null) {
              run.handOut(known.getValue(), task, trampoline);
            } else if (task.hasConsumers()) {
              run.held.put(there, task);
            }
          });
      trampoline.drain();
    }

    @Override
    protected void onSettled(Cell<?> source, Trampoline trampoline) {
      owner.at(position, (run, there) -> run.settleUpTo(there, task.outcome(), trampoline));
      task.clearDependency();
    }

    @Override
    protected boolean isWatcher() {
      return true;
    }

    @Override
    public void forEachDependency(Consumer<Cell<?>> visitor) {
      visitor.accept(owner);
    }
  }
}
