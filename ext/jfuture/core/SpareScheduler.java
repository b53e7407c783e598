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
 * Decides which waiting worker may have queued work run in a lent permit; {@link WorkerWait} has
 * the rules. It only wakes that worker, which starts the spare, so no user's code runs under this
 * lock.
 *
 * <p>Whatever can make a request due is followed by {@link #review}: a new request, a permit given
 * up, a carrier sent, a request's end.
 */
final class SpareScheduler {
  /** {@code own} are those of waiters that have given up a permit in that very lane. */
  private record Filed(Set<SpareRequest> own, Set<SpareRequest> others) {
    Set<SpareRequest> like(SpareRequest request) {
      return request.isOwn() ? own : others;
    }

    Stream<SpareRequest> all() {
      return Stream.concat(own.stream(), others.stream());
    }
  }

  /** Stands for all foreign executors, whose permits can hold up a pool but are never lent. */
  final Permits foreign = new Permits(this, () -> 0, () -> {});

  private final Map<Permits, Filed> asked = new LinkedHashMap<>();

  SpareScheduler() {
    foreign.lacksSpares = true;
  }

  synchronized void beginWait(List<Permits> held) {
    held.forEach(permits -> permits.waiters++);
  }

  /** Files the requests, and returns those that their waiter must now start. */
  synchronized List<SpareRequest> file(Collection<SpareRequest> requests) {
    for (SpareRequest request : requests) {
      asked
          .computeIfAbsent(
              request.permits, unused -> new Filed(new LinkedHashSet<>(), new LinkedHashSet<>()))
          .like(request)
          .add(request);
      request.permits.asked = true;
      request.filed = true;
    }
    List<SpareRequest> granted = new ArrayList<>(0);
    for (SpareRequest request : requests) {
      if (request.permits.hasRoomToLend() && isDue(request, new HashSet<>())) {
        request.stage = SpareRequest.Stage.PROMISED;
        request.permits.promised++;
        granted.add(request);
      }
    }
    review();
    return granted;
  }

  synchronized void endWait(List<Permits> held, Collection<SpareRequest> requests) {
    held.forEach(permits -> permits.waiters--);
    for (SpareRequest request : requests) {
      request.filed = false;
      Filed filed = asked.get(request.permits);
      if (filed != null
          && filed.like(request).remove(request)
          && filed.own().isEmpty()
          && filed.others().isEmpty()) {
        asked.remove(request.permits);
        request.permits.asked = false;
      }
    }
    // The waiter may have been woken for a permit that is now another's to have.
    review();
  }

  synchronized void advance(SpareRequest request, SpareRequest.Stage stage) {
    if (request.stage == SpareRequest.Stage.PROMISED) {
      request.permits.promised--;
    }
    request.stage = stage;
    if (stage == SpareRequest.Stage.REFUSED && !request.permits.lacksSpares) {
      request.permits.lacksSpares = true;
      asked.values().stream().flatMap(Filed::all).forEach(SpareRequest::wakeWaiter);
    }
    review();
  }

  /** Wakes one waiter for each lane that can lend. That waiter reviews again. */
  synchronized void review() {
    asked.forEach(
        (permits, filed) -> {
          if (permits.hasRoomToLend()) {
            Set<Permits> deadEnds = new HashSet<>();
            Stream<SpareRequest> requests =
                permits.isAtStandstill() ? filed.all() : filed.own().stream();
            requests
                .filter(request -> isDue(request, deadEnds))
                .findFirst()
                .ifPresent(SpareRequest::wakeWaiter);
          }
        });
  }

  private boolean isDue(SpareRequest request, Set<Permits> deadEnds) {
    return request.stage == SpareRequest.Stage.IDLE
        && request.outOfTurn() != null
        && (request.isOwn()
            || (request.permits.isAtStandstill() && closesCycle(request, deadEnds)));
  }

  /** Whether the lane that is asked is held up by the asker's, by way of lanes that stand still. */
  private boolean closesCycle(SpareRequest request, Set<Permits> seen) {
    Queue<SpareRequest> open = new ArrayDeque<>(List.of(request));
    for (SpareRequest step = open.poll(); step != null; step = open.poll()) {
      for (Permits held : step.askersPermits()) {
        if (held.equals(request.permits)) {
          return true;
        }
        Filed filed = asked.get(held);
        if (filed != null && held.isAtStandstill() && seen.add(held)) {
          filed.all().filter(other -> other.outOfTurn() != null).forEach(open::add);
        }
      }
    }
    return false;
  }
}
