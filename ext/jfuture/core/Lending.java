package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides which waiting worker may have queued work run in a lent place; {@link Helper} has the
 * rules. It only wakes that worker, which starts the spare, so no user's code runs under this lock.
 *
 * <p>Whatever can make a loan due is followed by {@link #review}: a new request, a place given up,
 * a carrier sent, a loan's end.
 */
final class Lending {
  /** {@code own} are those of waiters that have given up a place in that very lane. */
  private record Requests(Set<Loan> own, Set<Loan> others) {
    Set<Loan> like(Loan loan) {
      return loan.isOwn() ? own : others;
    }

    Stream<Loan> all() {
      return Stream.concat(own.stream(), others.stream());
    }
  }

  /** Stands for all foreign executors, whose places can hold up a pool but are never lent. */
  final Places foreign = new Places(this, () -> 0, () -> {});

  private final Map<Places, Requests> asked = new LinkedHashMap<>();

  Lending() {
    foreign.lacksSpares = true;
  }

  synchronized void beginWait(List<Places> held) {
    held.forEach(places -> places.waiters++);
  }

  /** Files the requests, and returns those that their waiter must now start. */
  synchronized List<Loan> request(Collection<Loan> loans) {
    for (Loan loan : loans) {
      asked
          .computeIfAbsent(
              loan.places, unused -> new Requests(new LinkedHashSet<>(), new LinkedHashSet<>()))
          .like(loan)
          .add(loan);
      loan.places.asked = true;
      loan.filed = true;
    }
    List<Loan> granted = new ArrayList<>(0);
    for (Loan loan : loans) {
      if (loan.places.hasRoomToLend() && isDue(loan, new HashSet<>())) {
        loan.stage = Loan.Stage.PROMISED;
        loan.places.promised++;
        granted.add(loan);
      }
    }
    review();
    return granted;
  }

  synchronized void endWait(List<Places> held, Collection<Loan> loans) {
    held.forEach(places -> places.waiters--);
    for (Loan loan : loans) {
      loan.filed = false;
      Requests requests = asked.get(loan.places);
      if (requests != null
          && requests.like(loan).remove(loan)
          && requests.own().isEmpty()
          && requests.others().isEmpty()) {
        asked.remove(loan.places);
        loan.places.asked = false;
      }
    }
    // The waiter may have been woken for a place that is now another's to have.
    review();
  }

  synchronized void advance(Loan loan, Loan.Stage stage) {
    if (loan.stage == Loan.Stage.PROMISED) {
      loan.places.promised--;
    }
    loan.stage = stage;
    if (stage == Loan.Stage.REFUSED && !loan.places.lacksSpares) {
      loan.places.lacksSpares = true;
      asked.values().stream().flatMap(Requests::all).forEach(Loan::wakeWaiter);
    }
    review();
  }

  /** Wakes one waiter for each lane that can lend. That waiter reviews again. */
  synchronized void review() {
    asked.forEach(
        (places, requests) -> {
          if (places.hasRoomToLend()) {
            Set<Places> deadEnds = new HashSet<>();
            Stream<Loan> loans = places.isAtStandstill() ? requests.all() : requests.own().stream();
            loans.filter(loan -> isDue(loan, deadEnds)).findFirst().ifPresent(Loan::wakeWaiter);
          }
        });
  }

  private boolean isDue(Loan loan, Set<Places> deadEnds) {
    return loan.stage == Loan.Stage.IDLE
        && loan.errand() != null
        && (loan.isOwn() || (loan.places.isAtStandstill() && closesCycle(loan, deadEnds)));
  }

  /** Whether the lane that is asked is held up by the asker's, by way of lanes that stand still. */
  private boolean closesCycle(Loan loan, Set<Places> seen) {
    Queue<Loan> open = new ArrayDeque<>(List.of(loan));
    for (Loan step = open.poll(); step != null; step = open.poll()) {
      for (Places held : step.askersPlaces()) {
        if (held.equals(loan.places)) {
          return true;
        }
        Requests requests = asked.get(held);
        if (requests != null && held.isAtStandstill() && seen.add(held)) {
          requests.all().filter(other -> other.errand() != null).forEach(open::add);
        }
      }
    }
    return false;
  }
}
