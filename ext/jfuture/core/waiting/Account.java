package jfuture.core.waiting;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.task.Permits;

/** The lending in one lane. It is kept only while there is some. Guarded by the scheduler. */
final class Account {
  final Permits permits;

  /** Those that have given up a permit of this lane. */
  final Set<PermitLender> waiters = new LinkedHashSet<>();

  /** The requests of those waiters, and of waiters that they may be backing. */
  final Set<SpareRequest> related = new LinkedHashSet<>();

  private final Set<SpareRequest> unrelated = new LinkedHashSet<>();

  /** The spares that have been granted, and have yet to take their permit. */
  int promised;

  Account(Permits permits) {
    this.permits = permits;
  }

  Set<SpareRequest> like(SpareRequest request) {
    return request.isOwn() || !request.waiter.heldUp.isEmpty() ? related : unrelated;
  }

  Stream<SpareRequest> requests() {
    return Stream.concat(related.stream(), unrelated.stream());
  }

  List<Cell<?>> goals() {
    return waiters.stream().<Cell<?>>map(waiter -> waiter.goal).toList();
  }

  boolean isAsked() {
    return !related.isEmpty() || !unrelated.isEmpty();
  }

  /** Whether it is asked for a spare, and has more work than workers. */
  boolean isStarved() {
    return isAsked() && (related.isEmpty() ? unrelated : related).iterator().next().isLaneStarved();
  }

  boolean canLend() {
    return !waiters.isEmpty() && permits.inUse() + promised < permits.limit();
  }

  /** Whether none of the lane's own workers is running a block. */
  boolean isAtStandstill() {
    return !waiters.isEmpty()
        && (permits.inUse() + promised == 0 || waiters.size() >= permits.limit());
  }
}
