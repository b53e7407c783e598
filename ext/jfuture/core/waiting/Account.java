package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.permit.Permits;
import jfuture.core.util.Nullable;

/**
 * Records who has lent a permit of one lane, and who has asked for a spare there. It exists only
 * while there is some of either. Guarded by the scheduler.
 */
final class Account {
  final Permits permits;

  /** The waiters that have lent a permit of this lane. */
  final Set<PermitLender> waiters = new LinkedHashSet<>();

  final Set<SpareRequest> requests = new LinkedHashSet<>();

  /**
   * The requests that have no spare just now, so that a review of a deep chain of spares is quick.
   * The related ones may use the lent permits without a jam: they are the lenders' own, and those
   * of waiters that a lender may be backing.
   */
  private final Set<SpareRequest> related = new LinkedHashSet<>();

  private final Set<SpareRequest> unrelated = new LinkedHashSet<>();

  /** The spares that have been granted, and have yet to take their permit. */
  int promised;

  Account(Permits permits) {
    this.permits = permits;
  }

  /** Call this whenever the request has been filed or withdrawn, or has changed its stage. */
  void note(SpareRequest request) {
    boolean isRelated = request.isOwn() || !request.waiter.heldUp.isEmpty();
    include(requests, request, request.filed);
    include(isRelated ? related : unrelated, request, request.filed && !request.hasSpare());
  }

  private static void include(Set<SpareRequest> set, SpareRequest request, boolean isMember) {
    if (isMember) {
      set.add(request);
    } else {
      set.remove(request);
    }
  }

  /**
   * The first request that is due. Unrelated requests are considered last, and only when the lane
   * is at a standstill.
   */
  @Nullable
  SpareRequest firstRequest(Predicate<SpareRequest> isDue) {
    for (Set<SpareRequest> idle :
        isAtStandstill() ? List.of(related, unrelated) : List.of(related)) {
      for (SpareRequest request : idle) {
        if (isDue.test(request)) {
          return request;
        }
      }
    }
    return null;
  }

  List<Cell<?>> goals() {
    List<Cell<?>> goals = new ArrayList<>(waiters.size());
    waiters.forEach(waiter -> goals.add(waiter.goal));
    return goals;
  }

  boolean isAsked() {
    return !requests.isEmpty();
  }

  /** Whether it is asked for a spare, and has more work than workers. */
  boolean isStarved() {
    return isAsked() && requests.iterator().next().isLaneStarved();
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
