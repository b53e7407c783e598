package jfuture.core.cell;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import jfuture.core.util.Nullable;

/**
 * The listeners of a cell that has more than one. Removal takes constant time, so consumers that
 * give up leave nothing behind on a cell that never settles.
 */
final class ListenerSet extends Listener {
  /**
   * Up to this many listeners, a list is quick enough, and takes a third of a hash set's memory.
   */
  private static final int MAX_LISTED = 8;

  private Collection<Listener> members = new ArrayList<>(2);
  private final List<Listener> watchers = new ArrayList<>(0);
  private boolean fired;

  ListenerSet(Listener first, Listener second) {
    add(first);
    add(second);
  }

  /** False if the set has fired, and so will never call the listener. */
  synchronized boolean add(Listener listener) {
    if (fired || members.contains(listener)) {
      return !fired;
    }
    if (members.size() == MAX_LISTED && members instanceof List) {
      members = new LinkedHashSet<>(members);
    }
    members.add(listener);
    if (listener.isWatcher()) {
      watchers.add(listener);
    }
    return true;
  }

  synchronized void remove(Listener listener) {
    if (!fired && members.remove(listener) && listener.isWatcher()) {
      watchers.remove(listener);
    }
  }

  @Override
  protected synchronized void onDependency(Cell<?> dependency) {
    for (Listener watcher : watchers) {
      watcher.onDependency(dependency);
    }
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    synchronized (this) {
      fired = true;
    }
    // Add each listener to the trampoline separately. If one of them then blocks, it can first
    // drain the trampoline, and so run the others.
    for (Listener member : members) {
      trampoline.add(source, member);
    }
  }

  synchronized boolean contains(Listener listener) {
    return members.contains(listener);
  }

  synchronized boolean hasConsumers() {
    return members.size() > watchers.size();
  }

  synchronized @Nullable Listener soleConsumer() {
    return members.size() == watchers.size() + 1
        ? members.stream().filter(member -> !member.isWatcher()).findFirst().orElseThrow()
        : null;
  }
}
