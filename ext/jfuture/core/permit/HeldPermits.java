package jfuture.core.permit;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.util.Invariants;

/**
 * The permits that one thread holds, at most one of each lane. Every permit is taken and given up
 * here, and only by that thread or its coroutines.
 */
public final class HeldPermits {
  private final List<Permits> held = new ArrayList<>(1);

  public boolean isEmpty() {
    return held.isEmpty();
  }

  /** Waits for a permit for new work, after every reader that is waiting for one. */
  public void take(Permits permits) {
    permits.take();
    add(permits);
  }

  /** Does nothing if the thread holds no permit of that lane. */
  public void release(Permits permits) {
    if (held.remove(permits)) {
      permits.release();
    }
  }

  /**
   * Runs the work while holding one of these permits, which the thread may hold already. Returns
   * false, without running it, if none is free.
   */
  public boolean runIn(Permits permits, Runnable work) {
    if (held.contains(permits)) {
      work.run();
      return true;
    }
    if (!permits.tryTake()) {
      return false;
    }
    add(permits);
    try {
      work.run();
    } finally {
      release(permits);
    }
    return true;
  }

  /** Runs the work with a permit beyond the lane's limit, which it can lend like any other. */
  public void runInExtra(Permits permits, Runnable work) {
    if (held.contains(permits)) {
      work.run();
      return;
    }
    permits.takeExtra();
    add(permits);
    try {
      work.run();
    } finally {
      permits.removeExtra();
      release(permits);
    }
  }

  /**
   * The held permits, youngest first. All threads take their permits back in that order, so no two
   * can block each other.
   */
  public List<Permits> toList() {
    List<Permits> sorted = new ArrayList<>(held);
    sorted.sort(Permits.YOUNGEST_FIRST);
    return sorted;
  }

  /** Gives them all up for the length of a wait. */
  public void lendAll() {
    List<Permits> lent = List.copyOf(held);
    // Clear the list first, because lending may run a carrier on this thread, and that takes
    // permits of its own.
    held.clear();
    lent.forEach(Permits::lend);
  }

  /** Waits for a permit of each lane that {@link #toList} gave. {@code park} must not throw. */
  public void takeBack(List<Permits> lent, Runnable park) {
    assert held.isEmpty() : Invariants.broken("no permit is held while others are taken back");
    for (Permits permits : lent) {
      permits.takeBack(park);
    }
    // Record the permits only after all the waits, because a signal's handler may run on this
    // thread while it is parked. Record them oldest first, as they were first taken.
    for (int i = lent.size() - 1; i >= 0; i--) {
      add(lent.get(i));
    }
  }

  /** Whether a reader is waiting to get back a permit of a lane in which this thread holds one. */
  public boolean isOwed() {
    for (int i = 0; i < held.size(); i++) {
      if (held.get(i).isOwed()) {
        return true;
      }
    }
    return false;
  }

  private void add(Permits permits) {
    assert !held.contains(permits) : Invariants.broken("a thread has one permit of a lane at most");
    held.add(permits);
  }
}
