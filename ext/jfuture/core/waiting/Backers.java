package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import jfuture.core.task.Lane;

/**
 * The waiters whose work is queued in a lane that keeps its order, such as an actor's mailbox. They
 * need whatever the block at its front waits for, so they back that block: its requests may use the
 * permits that they have lent. They can thus sleep through all the calls before their own. Guarded
 * by the scheduler.
 */
final class Backers {
  private final Map<Lane, Set<PermitLender>> byLane = new HashMap<>();
  private final Map<PermitLender, List<Lane>> byWaiter = new HashMap<>();

  /** Records the lanes on which the waiter now has queued work that it needs. */
  void update(PermitLender waiter, List<Lane> queues) {
    List<Lane> lanes = new ArrayList<>(0);
    for (Lane queue : queues) {
      if (queue.isPaced || queue.kind.keepsOrder()) {
        queue.andBeneath().filter(lane -> lane.kind.keepsOrder()).forEach(lanes::add);
      }
    }
    List<Lane> before = lanes.isEmpty() ? byWaiter.remove(waiter) : byWaiter.put(waiter, lanes);
    for (Lane lane : before == null ? List.<Lane>of() : before) {
      byLane.computeIfPresent(
          lane, (same, all) -> all.remove(waiter) && all.isEmpty() ? null : all);
    }
    lanes.forEach(lane -> byLane.computeIfAbsent(lane, same -> new LinkedHashSet<>()).add(waiter));
  }

  boolean isEmpty() {
    return byLane.isEmpty();
  }

  /**
   * Whether the test holds for the waiter, for one of its backers, or for one of their backers in
   * turn.
   */
  boolean anyWith(PermitLender waiter, Predicate<PermitLender> test) {
    if (test.test(waiter)) {
      return true;
    }
    List<Lane> open = new ArrayList<>(waiter.heldUp);
    for (int next = 0; next < open.size(); next++) {
      Lane lane = open.get(next);
      for (PermitLender backer : byLane.getOrDefault(lane, Set.of())) {
        if (!backer.equals(waiter) && isStillBehind(backer, lane)) {
          if (test.test(backer)) {
            return true;
          }
          backer.heldUp.stream().filter(other -> !open.contains(other)).forEach(open::add);
        }
      }
    }
    return false;
  }

  /**
   * Whether the backer still has work queued on that lane. Its entry may be out of date, because a
   * waiter is not woken when its task starts or is cancelled.
   */
  private static boolean isStillBehind(PermitLender backer, Lane lane) {
    return backer.dependencies.queued.lanes().stream()
        .flatMap(Lane::andBeneath)
        .anyMatch(lane::equals);
  }
}
