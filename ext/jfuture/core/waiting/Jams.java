package jfuture.core.waiting;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Permits;

/**
 * Finds jams: full lanes that wait for each other's queues, and in which no wait can end by itself.
 * A plain pool would hang there. Only then may a permit go to unrelated work, because that work may
 * want a lock that the lender holds, and so never give the permit back. Guarded by the scheduler.
 */
final class Jams {
  private final SpareScheduler scheduler;
  private final Map<Permits, Account> accounts;
  private final Backers backers;

  /**
   * The goals of the waits that have been found in a jam. They count as stuck until they end, so a
   * spare that is running for one holds back no other, and a large graph is walked only once.
   */
  private final Set<Cell<?>> jammed = new HashSet<>();

  Jams(SpareScheduler scheduler, Map<Permits, Account> accounts, Backers backers) {
    this.scheduler = scheduler;
    this.accounts = accounts;
    this.backers = backers;
  }

  void forget(Cell<?> goal) {
    if (!jammed.isEmpty()) {
      jammed.remove(goal);
    }
  }

  Look lookAt(Account asked) {
    return new Look(asked);
  }

  /** One look for a cycle through one lane. It serves all the requests that the lane has. */
  final class Look {
    private final Account asked;
    private final Set<Permits> deadEnds = new HashSet<>();
    private boolean canMove;

    private Look(Account asked) {
      this.asked = asked;
    }

    /** Whether the lane that is asked is held up by the asker's, and none on the way can move. */
    boolean isJamEndedBy(SpareRequest request) {
      if (canMove || !asked.isAtStandstill()) {
        return false;
      }
      // The cheap question comes first, since most waiters are in no cycle.
      if (!jammed.contains(request.waiter.goal) && !closesCycle(request, any -> true, deadEnds)) {
        return false;
      }
      Set<Cell<?>> found = new HashSet<>();
      canMove = !isStuck(asked, found);
      boolean isJam = !canMove && closesCycle(request, on -> isStuck(on, found), new HashSet<>());
      if (isJam) {
        jammed.addAll(found);
      }
      return isJam;
    }
  }

  private boolean closesCycle(SpareRequest request, Predicate<Account> through, Set<Permits> seen) {
    Queue<SpareRequest> open = new ArrayDeque<>(List.of(request));
    Predicate<PermitLender> holdsAskedLane =
        waiter -> {
          for (Permits held : waiter.held) {
            if (held.equals(request.permits)) {
              return true;
            }
            Account account = accounts.get(held);
            if (account != null
                && account.isAtStandstill()
                && seen.add(held)
                && through.test(account)) {
              account.forEachRequest(open::add);
            }
          }
          return false;
        };
    for (SpareRequest step = open.poll(); step != null; step = open.poll()) {
      if ((step.equals(request) || step.outOfTurn() != null)
          && backers.anyWith(step.waiter, holdsAskedLane)) {
        return true;
      }
    }
    return false;
  }

  /** Whether none of the lane's waits can end by itself. If so, it adds their goals to the set. */
  private boolean isStuck(Account account, Set<Cell<?>> found) {
    // All foreign executors share one account, which has no permit. The lanes that wait for one of
    // them ask about its threads.
    if (account.permits.limit() == 0) {
      return true;
    }
    List<Cell<?>> goals = account.goals();
    boolean isStuck =
        jammed.containsAll(goals)
            || new Starvation(this::occupying, jammed).holdsUpAll(unlessJammed(goals));
    if (isStuck) {
      found.addAll(goals);
    }
    return isStuck;
  }

  /** What the lane's threads wait for, if its queue cannot move before one of them goes on. */
  private List<Cell<?>> occupying(Lane lane, Lender lender) {
    if (lane.kind == Lane.Kind.FOREIGN) {
      return scheduler.awaitedByAll(lender.busyThreads());
    }
    Account account = accounts.get(lender.permits());
    return account != null && account.isAtStandstill() && lane.isStarved()
        ? unlessJammed(account.goals())
        : List.of();
  }

  /**
   * Puts a cell that never settles in the place of each jammed goal, which may just have settled.
   */
  private List<Cell<?>> unlessJammed(List<Cell<?>> goals) {
    List<Cell<?>> shown = new ArrayList<>(goals);
    shown.replaceAll(goal -> jammed.contains(goal) ? new Cell<>(goal.environment) : goal);
    return shown;
  }
}
