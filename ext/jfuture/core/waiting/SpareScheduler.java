package jfuture.core.waiting;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.task.Permits;
import jfuture.core.task.ThreadState;

/**
 * Decides which waiting worker may have queued work run on a lent permit. A review follows all that
 * can make a request due: a new one, a permit given up, a carrier sent, a request's end.
 */
final class SpareScheduler {
  /** The lending in one lane. It is kept only while there is some. */
  private static final class Account {
    private final Permits permits;

    /** The requests of waiters that have given up a permit in this very lane. */
    private final Set<SpareRequest> own = new LinkedHashSet<>();

    private final Set<SpareRequest> others = new LinkedHashSet<>();
    private int waiters;
    private int promised;

    Account(Permits permits) {
      this.permits = permits;
    }

    Set<SpareRequest> like(SpareRequest request) {
      return request.isOwn() ? own : others;
    }

    Stream<SpareRequest> requests() {
      return Stream.concat(own.stream(), others.stream());
    }

    boolean isAsked() {
      return !own.isEmpty() || !others.isEmpty();
    }

    boolean canLend() {
      return waiters > 0 && permits.inUse() + promised < permits.limit();
    }

    /** Whether none of the lane's own workers is running a block. */
    boolean isAtStandstill() {
      return waiters > 0 && (permits.inUse() + promised == 0 || waiters >= permits.limit());
    }
  }

  private final Map<Permits, Account> accounts = new LinkedHashMap<>();
  private final Map<ThreadState, Cell<?>> awaited = new HashMap<>();

  private Account update(Permits permits, Consumer<Account> change) {
    Account account = accounts.computeIfAbsent(permits, Account::new);
    change.accept(account);
    permits.watch(account.isAsked() ? this::review : null);
    if (!account.isAsked() && account.waiters == 0 && account.promised == 0) {
      accounts.remove(permits);
    }
    return account;
  }

  synchronized void beginWait(ThreadState thread, Cell<?> goal, List<Permits> held) {
    awaited.put(thread, goal);
    held.forEach(permits -> update(permits, account -> account.waiters++));
  }

  /** What each of the threads waits for, having lent its permits; nothing, unless they all wait. */
  synchronized List<Cell<?>> awaitedByAll(List<ThreadState> threads) {
    return awaited.keySet().containsAll(threads)
        ? threads.stream().<Cell<?>>map(awaited::get).toList()
        : List.of();
  }

  /** Whether nothing is lent, promised or asked for. */
  synchronized boolean isIdle() {
    return accounts.isEmpty();
  }

  /** Files the requests, and returns those that their waiter must now start. */
  synchronized List<SpareRequest> file(Collection<SpareRequest> requests) {
    Map<SpareRequest, Account> filed = new LinkedHashMap<>();
    for (SpareRequest request : requests) {
      filed.put(request, update(request.permits, account -> account.like(request).add(request)));
      request.filed = true;
    }
    List<SpareRequest> granted = new ArrayList<>(0);
    filed.forEach(
        (request, account) -> {
          if (account.canLend() && isDue(request, account, new HashSet<>())) {
            request.stage = SpareRequest.Stage.PROMISED;
            account.promised++;
            granted.add(request);
          }
        });
    review();
    return granted;
  }

  synchronized void endWait(
      ThreadState thread, List<Permits> held, Collection<SpareRequest> requests) {
    awaited.remove(thread);
    held.forEach(permits -> update(permits, account -> account.waiters--));
    for (SpareRequest request : requests) {
      request.filed = false;
      update(request.permits, account -> account.like(request).remove(request));
    }
    // The waiter may have been woken for a permit that is now another's to have.
    review();
  }

  synchronized void advance(SpareRequest request, SpareRequest.Stage stage) {
    if (request.stage == SpareRequest.Stage.PROMISED) {
      update(request.permits, account -> account.promised--);
    }
    request.stage = stage;
    if (stage == SpareRequest.Stage.REFUSED && !request.permits.lacksSpares()) {
      request.permits.setLacksSpares(true);
      accounts.values().stream().flatMap(Account::requests).forEach(SpareRequest::wakeWaiter);
    }
    review();
  }

  /** Wakes one waiter for each lane that can lend. That waiter reviews again. */
  private synchronized void review() {
    for (Account account : accounts.values()) {
      if (account.isAsked() && account.canLend()) {
        Set<Permits> deadEnds = new HashSet<>();
        (account.isAtStandstill() ? account.requests() : account.own.stream())
            .filter(request -> isDue(request, account, deadEnds))
            .findFirst()
            .ifPresent(SpareRequest::wakeWaiter);
      }
    }
  }

  private boolean isDue(SpareRequest request, Account asked, Set<Permits> deadEnds) {
    return request.stage == SpareRequest.Stage.IDLE
        && request.outOfTurn() != null
        && (request.isOwn() || (asked.isAtStandstill() && closesCycle(request, deadEnds)));
  }

  /** Whether the lane that is asked is held up by the asker's, by way of lanes that stand still. */
  private boolean closesCycle(SpareRequest request, Set<Permits> seen) {
    Queue<SpareRequest> open = new ArrayDeque<>(List.of(request));
    for (SpareRequest step = open.poll(); step != null; step = open.poll()) {
      for (Permits held : step.waiter.held) {
        if (held.equals(request.permits)) {
          return true;
        }
        Account account = accounts.get(held);
        if (account != null && account.isAtStandstill() && seen.add(held)) {
          account.requests().filter(other -> other.outOfTurn() != null).forEach(open::add);
        }
      }
    }
    return false;
  }
}
