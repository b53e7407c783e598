package jfuture.core.task;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Follower;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * Stands for a run of tasks of which each has returned the next, so that a job that returns its own
 * next run keeps no chain. It follows the end of the run. Each task in the run points here through
 * its {@link Link}, and is held from here only once something listens to it; any other takes its
 * outcome when it is next looked at.
 *
 * <p>An outcome travels towards the start: that of a cancelled task reaches only those before it.
 * All chains of an engine share one lock, under which no user's code runs.
 */
final class CompressedChain<V> extends Follower<V> {
  /** By position. Each holds for the positions up to its own that no earlier entry covers. */
  private final NavigableMap<Long, Object> outcomes = new TreeMap<>();

  private final NavigableMap<Long, Task<?, ?>> held = new TreeMap<>();
  private final Object lock;
  private long length;

  /** The run that has taken this one in, and where this one starts there. */
  private @Nullable CompressedChain<?> whole;

  private long offset;

  private CompressedChain(Engine engine) {
    super(engine);
    lock = engine.chainLock;
  }

  /** Call when the task has begun to follow the future that it returned. */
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
    // Whoever closed a cycle meanwhile may have looked while its links were moving.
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

  /** The tasks ahead may have finished first. */
  private void advance(Trampoline trampoline) {
    boolean moved = true;
    while (moved && dependency() instanceof Task<?, ?> end && equals(end.soleConsumer())) {
      moved =
          end.dependency() instanceof Link link ? merge(link, trampoline) : takeIn(end, trampoline);
    }
  }

  private boolean takeIn(Task<?, ?> task, Trampoline trampoline) {
    Cell<?> next = task.hasLeft() && !task.mayEndEarly() ? task.dependency() : null;
    Link link = new Link(this, length, task);
    if (next == null || !next.hasListener(task) || !task.addListener(link)) {
      return false;
    }
    length++;
    moveOn(task, next, trampoline);
    task.setDependency(link);
    task.announce(link);
    next.removeListener(task);
    // After the dependency is set: a new listener either finds the link, or is seen here.
    if (task.hasConsumers()) {
      held.put(link.position, task);
    }
    return true;
  }

  /** Takes in the run that starts at this one's end. */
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
        held.pollFirstEntry().getValue().settle(outcome, trampoline);
      }
    }
  }

  /** Acts, under the lock, on the run that has the position by now. */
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

  /** A task's position in a run: its dependency, and the listener for its cancellation. */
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

    /** Gives the task its outcome, if that is known; or else holds it, if it is listened to. */
    void bringUpToDate() {
      // A chain is taking over from a listener, which sees to this itself, outside the lock.
      if (Thread.holdsLock(owner.lock)) {
        return;
      }
      Trampoline trampoline = new Trampoline();
      owner.at(
          position,
          (run, there) -> {
            Map.Entry<Long, Object> known = run.outcomes.ceilingEntry(there);
            if (known != null) {
              task.settle(known.getValue(), trampoline);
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

    @Override
    public Dependence dependence() {
      return Dependence.CHAINED;
    }
  }
}
