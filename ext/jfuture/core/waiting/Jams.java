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
import jfuture.core.permit.Permits;
import jfuture.core.task.Lender;

/**
 * Finds jams: full lanes that wait for each other's queues, and in which no wait can end by itself.
 * A plain pool would hang there. Only then may a permit go to unrelated work, because that work may
 * want a lock that the lender holds, and so never give the permit back. Guarded by the scheduler.
 */
final class Jams {
  private final Map<Permits, Account> accounts;
  private final Backers backers;

  /**
   * The goals of the waits that have been found in a jam. They count as stuck until those waits
   * end. So a spare that runs for one of them does not keep the others from getting theirs, and a
   * large graph is searched only once.
   */
  private final Set<Cell<?>> jammed = new HashSet<>();

  Jams(Map<Permits, Account> accounts, Backers backers) {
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

  /**
   * One search for a jam that involves one lane. Its findings are reused for all the requests on
   * that lane.
   */
  final class Look {
    private final Account asked;
    private final Set<Permits> deadEnds = new HashSet<>();
    private boolean canMove;

    private Look(Account asked) {
      this.asked = asked;
    }

    /**
     * Whether granting this request would end a jam. That is so if the lane that it asks is held up
     * by a lane of its own waiter, and no wait in that cycle can end by itself.
     */
    boolean isJamEndedBy(SpareRequest request) {
      if (canMove || !asked.isAtStandstill()) {
        return false;
      }
      // Look for a cycle first. That is cheaper than the check below, and most waiters are in none.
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
              open.addAll(account.requests);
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

  /**
   * Whether none of the waits on the lane can end by itself. If so, their goals are added to {@code
   * found}.
   */
  private boolean isStuck(Account account, Set<Cell<?>> found) {
    List<Cell<?>> goals = account.goals();
    boolean isStuck =
        jammed.containsAll(goals)
            || new Starvation(this::occupying, jammed).holdsUpAll(unlessJammed(goals));
    if (isStuck) {
      found.addAll(goals);
    }
    return isStuck;
  }

  /**
   * The cells that the lane's threads are waiting for, if its queue cannot move until one of those
   * settles. Otherwise the list is empty.
   */
  private List<Cell<?>> occupying(Lender lender) {
    Account account = accounts.get(lender.permits());
    return account != null && account.isAtStandstill() && lender.needsSpare()
        ? unlessJammed(account.goals())
        : List.of();
  }

  /**
   * Replaces each jammed goal with a cell that never settles. The real goal may have just settled,
   * but it counts as stuck until its wait has ended.
   */
  private List<Cell<?>> unlessJammed(List<Cell<?>> goals) {
    List<Cell<?>> shown = new ArrayList<>(goals);
    shown.replaceAll(goal -> jammed.contains(goal) ? new Cell<>(goal.environment) : goal);
    return shown;
  }
}
