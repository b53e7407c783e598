package jfuture.core;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/**
 * Stands for a run of tasks of which each has returned the next, so that a job that returns its own
 * next run keeps no chain. It follows the end of the run. Each task in the run points here through
 * its {@link Stop}, and is held from here only once something listens to it; any other takes its
 * outcome when it is next looked at.
 *
 * <p>An outcome travels towards the start: that of a cancelled task reaches only those before it.
 * All shortcuts of an engine share one lock, under which no user's code runs.
 */
final class Shortcut<V> extends Follower<V> {
  /** By position. Each holds for the positions up to its own that no earlier entry covers. */
  private final NavigableMap<Long, Object> outcomes = new TreeMap<>();

  private final NavigableMap<Long, Task<?, ?>> held = new TreeMap<>();
  private long length;

  /** The run that has taken this one in, and where this one starts there. */
  private @Nullable Shortcut<?> whole;

  private long offset;

  private Shortcut(Engine engine) {
    super(engine);
  }

  /** Call when the task has begun to follow the future that it returned. */
  static void tryAt(Task<?, ?> task, Cascade cascade) {
    if (!(task.soleConsumer() instanceof Follower<?>)) {
      return;
    }
    Shortcut<?> shortcut;
    synchronized (task.engine.shortcutLock) {
      shortcut = runFor(task, cascade);
      if (shortcut == null) {
        return;
      }
      shortcut.advance(cascade);
    }
    // Whoever closed a cycle meanwhile may have looked while its links were moving.
    Deadlocks.failIfStuck(shortcut, cascade);
  }

  private static @Nullable Shortcut<?> runFor(Task<?, ?> task, Cascade cascade) {
    Listener consumer = task.soleConsumer();
    if (consumer instanceof Shortcut<?> shortcut) {
      return shortcut;
    }
    if (!(consumer instanceof Task<?, ?> outer) || !outer.hasLeft()) {
      return null;
    }
    Shortcut<?> shortcut = new Shortcut<>(task.engine);
    return shortcut.takeIn(task, cascade) ? shortcut : null;
  }

  /** The tasks ahead may have finished first. */
  private void advance(Cascade cascade) {
    boolean moved = true;
    while (moved && need() instanceof Task<?, ?> end && equals(end.soleConsumer())) {
      moved = end.need() instanceof Stop stop ? merge(stop, cascade) : takeIn(end, cascade);
    }
  }

  private boolean takeIn(Task<?, ?> task, Cascade cascade) {
    Cell<?> next = task.hasLeft() && !task.mayEndEarly() ? task.need() : null;
    Stop stop = new Stop(this, length, task);
    if (next == null || !next.hasListener(task) || !task.addListener(stop)) {
      return false;
    }
    length++;
    moveOn(task, next, cascade);
    task.setNeed(stop);
    task.announce(stop);
    next.removeListener(task);
    // After the need is set: a new listener either finds the stop, or is seen here.
    if (task.hasConsumers()) {
      held.put(stop.position, task);
    }
    return true;
  }

  /** Takes in the run that starts at this one's end. */
  private boolean merge(Stop first, Cascade cascade) {
    Shortcut<?> later = first.owner;
    Cell<?> next = later.need();
    if (next == null
        || first.position > 0
        || later.whole != null
        || equals(later)
        || !later.outcomes.isEmpty()) {
      return false;
    }
    moveOn(first.task, next, cascade);
    later.whole = this;
    later.offset = length;
    later.setNeed(this);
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

  private void moveOn(Cell<?> from, Cell<?> to, Cascade cascade) {
    dependOn(to, cascade);
    from.removeListener(this);
  }

  @Override
  void onSettled(Cell<?> source, Cascade cascade) {
    synchronized (engine.shortcutLock) {
      if (source.equals(need())) {
        settle(source.outcome(), cascade);
      }
    }
  }

  @Override
  void afterSettled(Cascade cascade) {
    synchronized (engine.shortcutLock) {
      super.afterSettled(cascade);
      at(length - 1, (run, last) -> run.settleUpTo(last, outcome(), cascade));
    }
  }

  private void settleUpTo(long position, Object outcome, Cascade cascade) {
    if (outcomes.ceilingKey(position) == null) {
      outcomes.put(position, outcome);
      while (!held.isEmpty() && held.firstKey() <= position) {
        held.pollFirstEntry().getValue().settle(outcome, cascade);
      }
    }
  }

  /** Acts, under the lock, on the run that has the position by now. */
  private void at(long position, ObjLongConsumer<Shortcut<?>> action) {
    synchronized (engine.shortcutLock) {
      Shortcut<?> run = this;
      long there = position;
      while (run.whole != null) {
        there += run.offset;
        run = run.whole;
      }
      action.accept(run, there);
    }
  }

  /** One task's position in a run: its need, and the listener that hears of its cancellation. */
  static final class Stop extends Cell<Object> {
    private final Shortcut<?> owner;
    private final long position;
    private final Task<?, ?> task;

    private Stop(Shortcut<?> owner, long position, Task<?, ?> task) {
      super(owner.engine);
      this.owner = owner;
      this.position = position;
      this.task = task;
    }

    /** Gives the task its outcome, if that is known; or else holds it, if it is listened to. */
    void bringUpToDate() {
      // A shortcut is taking over from a listener, which sees to this itself, outside the lock.
      if (Thread.holdsLock(engine.shortcutLock)) {
        return;
      }
      Cascade cascade = new Cascade();
      owner.at(
          position,
          (run, there) -> {
            Map.Entry<Long, Object> known = run.outcomes.ceilingEntry(there);
            if (known != null) {
              task.settle(known.getValue(), cascade);
            } else if (task.hasConsumers()) {
              run.held.put(there, task);
            }
          });
      cascade.drain();
    }

    @Override
    void onSettled(Cell<?> source, Cascade cascade) {
      owner.at(position, (run, there) -> run.settleUpTo(there, task.outcome(), cascade));
      task.clearNeed();
    }

    @Override
    boolean isWatcher() {
      return true;
    }

    @Override
    void forEachNeed(Consumer<Cell<?>> visitor) {
      visitor.accept(owner);
    }

    @Override
    boolean settlesOnlyAfter(Cell<?> need) {
      return true;
    }
  }
}
