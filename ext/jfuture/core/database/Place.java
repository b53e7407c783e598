package jfuture.core.database;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.cell.Cell;
import jfuture.core.util.Nullable;

/**
 * A position in the order of the program without futures. There a block has ended before its
 * creator goes on, so a new future goes just before its creator, and a run just before its future.
 * The links are guarded by the loan.
 */
abstract class Place {
  /** Counts the events after which it may no longer be due. */
  final AtomicInteger changes = new AtomicInteger();

  private @Nullable Place previous;
  private @Nullable Place next;

  /** Whether later work has to wait for it. This must not be asked under the loan's monitor. */
  abstract boolean isDue();

  /** Whether its future was made in that level. */
  abstract boolean isIn(Level level);

  /** The work that has to move on for it to stop being due. */
  abstract @Nullable Cell<?> work();

  final void insertBefore(Place later) {
    previous = later.previous;
    next = later;
    if (previous != null) {
      previous.next = this;
    }
    later.previous = this;
  }

  final void remove() {
    if (previous != null) {
      previous.next = next;
    }
    if (next != null) {
      next.previous = previous;
    }
    previous = null;
    next = null;
  }

  final boolean isListed() {
    return next != null;
  }

  final boolean isFirst() {
    return previous == null;
  }

  /** The places before this one, nearest first. */
  final List<Place> earlier() {
    List<Place> places = new ArrayList<>();
    for (Place place = previous; place != null; place = place.previous) {
      places.add(place);
    }
    return places;
  }
}
