package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import jfuture.core.permit.Permits;
import jfuture.core.task.Lane;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * Decides which waiting worker may have queued work run on a lent permit. It reviews the requests
 * after every event that can make one due: a new request, a permit that is given up, a carrier that
 * is sent, and a request that ends.
 */
final class SpareScheduler {
  private final Map<Permits, Account> accounts = new LinkedHashMap<>();
  private final Backers backers = new Backers();
  private final Jams jams = new Jams(accounts, backers);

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
    waiter.held.forEach(permits -> update(permits, account -> account.waiters.add(waiter)));
  }

  /** Whether nothing is lent, promised or asked for. */
  synchronized boolean isIdle() {
    return accounts.isEmpty() && backers.isEmpty();
  }

  /**
   * Files the waiter's requests for spares, given the lanes where its work is queued. Returns the
   * requests that are granted, which the caller must start.
   */
  synchronized List<SpareRequest> file(PermitLender waiter, List<Lane> queues) {
    backers.update(waiter, queues);
    Map<SpareRequest, Account> filed = new LinkedHashMap<>();
    for (SpareRequest request : waiter.requests) {
      request.filed = true;
      filed.put(request, update(request.permits, account -> account.note(request)));
    }
    List<SpareRequest> granted = new ArrayList<>(0);
    filed.forEach(
        (request, account) -> {
          if (account.canLend() && isDue(request, jams.lookAt(account))) {
            request.stage = SpareRequest.Stage.PROMISED;
            account.promised++;
            account.note(request);
            granted.add(request);
          }
        });
    review();
    return granted;
  }

  synchronized void endWait(PermitLender waiter) {
    backers.update(waiter, List.of());
    jams.forget(waiter.goal);
    waiter.held.forEach(permits -> update(permits, account -> account.waiters.remove(waiter)));
    for (SpareRequest request : waiter.requests) {
      request.filed = false;
      update(request.permits, account -> account.note(request));
    }
    // This waiter may have been woken to use a permit. Now that it has gone, another waiter must
    // be.
    review();
  }

  synchronized void advance(SpareRequest request, SpareRequest.Stage stage) {
    assert request.hasSpare() && stage != SpareRequest.Stage.PROMISED
        : Invariants.broken("a request goes through its stages in order");
    if (request.stage == SpareRequest.Stage.PROMISED) {
      update(request.permits, account -> account.promised--);
    }
    request.stage = stage;
    update(request.permits, account -> account.note(request));
    review();
  }

  /**
   * For each lane that has a permit to lend, wakes one waiter whose request is due. That waiter
   * files its requests again, which causes the next review.
   */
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

  /**
   * Whether the request should get a spare now. Each permit that the waiter or one of its backers
   * has lent in the lane allows one spare. Without such a permit, it gets one only to end a jam.
   */
  private boolean isDue(SpareRequest request, Jams.Look look) {
    if (request.stage != SpareRequest.Stage.IDLE || request.outOfTurn() == null) {
      return false;
    }
    int running = 0;
    for (SpareRequest other : request.waiter.requests) {
      if (other.permits.equals(request.permits) && other.stage != SpareRequest.Stage.IDLE) {
        if (other.stage != SpareRequest.Stage.RUNNING) {
          // Another spare of this waiter has not started its task yet, and would pick the same one.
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
