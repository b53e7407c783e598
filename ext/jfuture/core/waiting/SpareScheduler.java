package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.task.Lane;
import jfuture.core.task.Permits;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * Decides which waiting worker may have queued work run on a lent permit. A review follows all that
 * can make a request due: a new one, a permit given up, a carrier sent, a request's end.
 */
final class SpareScheduler {
  private final Map<Permits, Account> accounts = new LinkedHashMap<>();
  private final Map<ThreadState, Cell<?>> awaited = new HashMap<>();
  private final Backers backers = new Backers();
  private final Jams jams = new Jams(this, accounts, backers);

  private Account update(Permits permits, Consumer<Account> change) {
    Account account = accounts.computeIfAbsent(permits, Account::new);
    change.accept(account);
    assert account.promised >= 0 : Invariants.broken("a promised spare arrives once");
    permits.watch(account.isAsked() ? this::review : null);
    if (!account.isAsked() && account.waiters.isEmpty() && account.promised == 0) {
      accounts.remove(permits);
    }
    return account;
  }

  synchronized void beginWait(PermitLender waiter) {
    assert !awaited.containsKey(waiter.root)
        : Invariants.broken("a thread lends for one wait at a time");
    awaited.put(waiter.root, waiter.goal);
    waiter.held.forEach(permits -> update(permits, account -> account.waiters.add(waiter)));
  }

  /** What each of the threads waits for, having lent its permits; nothing, unless they all wait. */
  synchronized List<Cell<?>> awaitedByAll(List<ThreadState> threads) {
    return awaited.keySet().containsAll(threads)
        ? threads.stream().<Cell<?>>map(awaited::get).toList()
        : List.of();
  }

  /**
   * What the lane's waiters wait for, if it runs nothing and is not about to. It may have work that
   * they need all the same, since a waiter whose spare is waiting too gets no second one.
   */
  synchronized List<Cell<?>> awaitedIfStalled(Permits permits) {
    Account account = accounts.get(permits);
    if (account == null || permits.inUse() + account.promised > 0) {
      return List.of();
    }
    return firstDue(account) == null ? account.goals() : List.of();
  }

  /** Whether nothing is lent, promised or asked for. */
  synchronized boolean isIdle() {
    return accounts.isEmpty() && awaited.isEmpty() && backers.isEmpty();
  }

  /** Files the requests of a waiter whose work is in those queues. It must start those returned. */
  synchronized List<SpareRequest> file(PermitLender waiter, List<Lane> queues) {
    backers.update(waiter, queues);
    Map<SpareRequest, Account> filed = new LinkedHashMap<>();
    for (SpareRequest request : waiter.requests) {
      filed.put(request, update(request.permits, account -> account.like(request).add(request)));
      request.filed = true;
    }
    List<SpareRequest> granted = new ArrayList<>(0);
    filed.forEach(
        (request, account) -> {
          if (account.canLend() && isDue(request, jams.lookAt(account))) {
            request.stage = SpareRequest.Stage.PROMISED;
            account.promised++;
            granted.add(request);
          }
        });
    review();
    return granted;
  }

  synchronized void endWait(PermitLender waiter) {
    awaited.remove(waiter.root);
    backers.update(waiter, List.of());
    jams.forget(waiter.goal);
    waiter.held.forEach(permits -> update(permits, account -> account.waiters.remove(waiter)));
    for (SpareRequest request : waiter.requests) {
      request.filed = false;
      update(request.permits, account -> account.like(request).remove(request));
    }
    // The waiter may have been woken for a permit that is now another's to have.
    review();
  }

  synchronized void advance(SpareRequest request, SpareRequest.Stage stage) {
    assert request.stage.leadsTo(stage)
        : Invariants.broken("a request goes through its stages in order");
    if (request.stage == SpareRequest.Stage.PROMISED) {
      update(request.permits, account -> account.promised--);
    }
    request.stage = stage;
    if (stage == SpareRequest.Stage.REFUSED && !request.permits.lacksSpares()) {
      request.permits.setLacksSpares(true);
      accounts.values().forEach(account -> account.forEachRequest(SpareRequest::wakeWaiter));
    }
    review();
  }

  /** Wakes one waiter for each lane that can lend. That waiter reviews again. */
  private synchronized void review() {
    for (Account account : accounts.values()) {
      SpareRequest due = account.canLend() && account.isStarved() ? firstDue(account) : null;
      if (due != null) {
        due.wakeWaiter();
      }
    }
  }

  private @Nullable SpareRequest firstDue(Account account) {
    Jams.Look look = jams.lookAt(account);
    return account.firstRequest(request -> isDue(request, look));
  }

  /** Each permit that the waiter or a backer has lent in the lane is good for one spare. */
  private boolean isDue(SpareRequest request, Jams.Look look) {
    if (request.stage != SpareRequest.Stage.IDLE || request.outOfTurn() == null) {
      return false;
    }
    int running = 0;
    for (SpareRequest other : request.waiter.requests) {
      if (other.permits.equals(request.permits) && other.stage != SpareRequest.Stage.IDLE) {
        if (other.stage != SpareRequest.Stage.RUNNING) {
          // That spare is on its way to the very same task.
          return false;
        }
        running++;
      }
    }
    int[] missing = {running + 1};
    return backers.anyWith(
            request.waiter, lender -> lender.held.contains(request.permits) && --missing[0] == 0)
        || (running == 0 && look.isJamEndedBy(request));
  }
}
