package jfuture.core.database;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.permit.Permits;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** The futures that have a seat in one {@link Loan}, and their runs. Guarded by the loan. */
final class Roster {
  static final String ENDED = "its transaction or job has ended";

  /** Counts the runs that have the connection, which an evicted one still does. */
  final AtomicInteger borrowers = new AtomicInteger();

  private final Loan loan;
  private final Map<Cell<?>, Seat> seats = new HashMap<>();
  private final Set<Party> runs = new HashSet<>();
  private long seatsMade;

  /** Counts the places that have been added. */
  private long added;

  Roster(Loan loan) {
    this.loan = loan;
  }

  Seat seat(Party creator, Cell<?> future, boolean sharesSession) {
    Seat seat;
    synchronized (loan) {
      seat = new Seat(loan, future, creator, seatsMade++, sharesSession);
      if (creator.seat != null && creator.seat.stage != Seat.Stage.SEATED) {
        seat.stage = Seat.Stage.EVICTED;
      } else {
        seat.level = seat.level.isEnding ? seat.level.outer() : seat.level;
        insert(seat, creator);
        seats.put(future, seat);
        loan.publish();
      }
    }
    if (seat.stage == Seat.Stage.EVICTED) {
      future.cancel(ENDED);
      return seat;
    }
    loan.turn.announce(seat);
    // The future's other listeners come first, since they may read its failure or start more work.
    Listener last = Listener.of((same, trampoline) -> hear(seat));
    Listener first = Listener.of((same, trampoline) -> trampoline.add(future, last));
    Trampoline.run(trampoline -> future.listen(first, trampoline));
    return seat;
  }

  /** Returns null if the run is outside the loan. */
  @Nullable
  Party beginRun(Seat seat, Task<?, ?> task, List<Permits> permits) {
    synchronized (loan) {
      if (seat.stage == Seat.Stage.OUTSIDE) {
        return null;
      }
      Party party = new Party(seat, task, permits);
      borrowers.incrementAndGet();
      if (seat.isListed()) {
        insert(party, seat);
        runs.add(party);
        seat.runs++;
        seat.hasRun = true;
      }
      return party;
    }
  }

  void endRun(Party party) {
    Seat seat = Objects.requireNonNull(party.seat);
    // The run is not over, but the user's code in it is.
    loan.databases.engine.ordering.release(loan);
    synchronized (loan) {
      party.hasEnded = true;
      borrowers.decrementAndGet();
      party.changes.incrementAndGet();
      if (runs.remove(party)) {
        party.remove();
        seat.runs--;
        if (seat.runs == 0) {
          seat.changes.incrementAndGet();
        }
        removeIfOver(seat);
      }
      // Its futures go on in the level beneath, and one of them may have opened another above.
      for (Level level = party.own; level != null; level = level.ownersBefore) {
        level.isClosed = true;
      }
    }
    loan.wake();
    loan.giveBackIfDone();
  }

  private void hear(Seat seat) {
    synchronized (loan) {
      seat.isHeard = true;
      seat.isAbandoned = seat.future.wasEndedEarly();
      if (seat.isAbandoned) {
        noteAbandoned(seat);
      }
      if (seat.isListed() && !seat.isExcused && seat.future.failure() != null) {
        seat.level.unit().noteFailed(seat);
      }
      removeIfOver(seat);
    }
    changed(seat);
  }

  /** Has those who wait for the seat look again. It may be called by any listener. */
  void changed(Seat seat) {
    synchronized (loan) {
      seat.changes.incrementAndGet();
    }
    loan.wake();
    if (loan.isHandedOver()) {
      loan.databases.engine.timers.relay(loan::giveBackIfDone, noThread -> loan.giveBackIfDone());
    }
  }

  void abandon(Collection<Cell<?>> futures) {
    synchronized (loan) {
      for (Seat seat : seatsOf(futures)) {
        seat.isAbandoned |= !seat.isHeard;
        noteAbandoned(seat);
      }
    }
    loan.wake();
  }

  private void noteAbandoned(Seat seat) {
    loan.anyAbandoned = true;
    seat.changes.incrementAndGet();
    // Its own futures are given up with it, and any of them may be waited for.
    loan.pausesThat(pause -> pause.place != null)
        .forEach(pause -> Objects.requireNonNull(pause.place).changes.incrementAndGet());
  }

  void excuse(Cell<?> future) {
    synchronized (loan) {
      seatsOf(List.of(future)).forEach(seat -> seat.isExcused = true);
      for (Level level = loan.top(); level != null; level = level.parent) {
        level.failed.remove(future);
      }
    }
  }

  /**
   * Lets futures that were passed over into the level of a party that waits for them. One that has
   * used the connection stays out, or a rollback could take half of its work.
   */
  void admit(Collection<Cell<?>> futures, Party waiter) {
    synchronized (loan) {
      Level level = waiter.level();
      for (Seat seat : seatsOf(futures)) {
        if (seat.isPassedOver && !seat.level.current().isWithin(level)) {
          seat.level = seat.hasUsedConnection ? seat.level : level;
          seat.isAwaitedFromAbove = seat.hasUsedConnection;
        }
      }
    }
    loan.wake();
  }

  /** Notes that the party goes ahead of all before it. Returns false if some of that is running. */
  boolean tryPassOver(Party party, boolean changesSession) {
    synchronized (loan) {
      List<Place> places = party.earlier();
      if (places.stream().anyMatch(Roster::isDueRun)) {
        return false;
      }
      for (Seat seat : seatsAmong(places)) {
        seat.isPassedOver = true;
        seat.isStale |= changesSession;
        seat.isAwaitedFromAbove = false;
      }
      return true;
    }
  }

  /** The seats of futures that were made in the level, oldest first. */
  List<Seat> seatsIn(Level level, Party owner) {
    synchronized (loan) {
      return seatsAmong(owner.earlier()).stream()
          .filter(seat -> seat.isIn(level))
          .sorted(Comparator.comparingLong(seat -> seat.number))
          .toList();
    }
  }

  /**
   * Evicts the seats in a level that are not waited for, and returns their futures. If the level
   * ends, those that have not started move out too. Returns null if a run must be waited for.
   */
  @Nullable
  List<Cell<?>> tryVacate(Level level, Party owner, boolean ends) {
    synchronized (loan) {
      List<Seat> inside = seatsIn(level, owner);
      if (inside.stream().anyMatch(Seat::holdsUpEnd)) {
        return null;
      }
      List<Seat> unwanted = inside.stream().filter(Seat::isUnwanted).toList();
      unwanted.forEach(seat -> remove(seat, Seat.Stage.EVICTED));
      List<Party> evicted = runs.stream().filter(Party::isEvicted).toList();
      evicted.forEach(Place::remove);
      evicted.forEach(runs::remove);
      if (ends) {
        inside.stream().filter(Place::isListed).forEach(seat -> moveOut(seat, level));
        level.isEnding = true;
      }
      return unwanted.stream().<Cell<?>>map(seat -> seat.future).toList();
    }
  }

  private void moveOut(Seat seat, Level level) {
    if (level.parent != null
        && (level.outer().kind == Level.Kind.TRANSACTION || seat.sharesSession)) {
      seat.level = level.parent;
    } else {
      remove(seat, Seat.Stage.OUTSIDE);
    }
  }

  /** Stops waiting for the runs in a level, when there is no way to wait any longer. */
  void giveUpRuns(Level level, Party owner) {
    synchronized (loan) {
      for (Seat seat : seatsIn(level, owner)) {
        if (seat.holdsUpEnd()) {
          seat.stage = Seat.Stage.SEATED;
          seat.isAbandoned = true;
          noteAbandoned(seat);
        }
      }
    }
  }

  /** Ends the loan, unless a place has been added since the count was read. */
  boolean tryDismissAll(long seen) {
    synchronized (loan) {
      if (seen != added) {
        return false;
      }
      List.copyOf(seats.values()).forEach(seat -> remove(seat, Seat.Stage.OUTSIDE));
      return true;
    }
  }

  long added() {
    synchronized (loan) {
      return added;
    }
  }

  List<Place> earlier(Party party) {
    synchronized (loan) {
      return party.earlier();
    }
  }

  boolean isRunning() {
    synchronized (loan) {
      return !runs.isEmpty();
    }
  }

  /** Whether a run that is still wanted takes up a place in that lane. */
  boolean isRunningIn(Permits permits) {
    synchronized (loan) {
      return runs.stream().anyMatch(run -> run.permits.contains(permits) && run.isDue());
    }
  }

  private void insert(Place place, Place later) {
    place.insertBefore(later);
    added++;
  }

  private void removeIfOver(Seat seat) {
    if (seat.isHeard && seat.runs == 0 && seat.isListed()) {
      remove(seat, Seat.Stage.EVICTED);
    }
  }

  private void remove(Seat seat, Seat.Stage stage) {
    seat.stage = stage;
    seat.changes.incrementAndGet();
    seat.remove();
    seats.remove(seat.future);
    loan.publish();
  }

  private List<Seat> seatsOf(Collection<Cell<?>> futures) {
    return futures.stream().map(seats::get).filter(Objects::nonNull).toList();
  }

  private static List<Seat> seatsAmong(List<Place> places) {
    List<Seat> found = new ArrayList<>();
    places.stream().filter(Seat.class::isInstance).forEach(place -> found.add((Seat) place));
    return found;
  }

  private static boolean isDueRun(Place place) {
    return place instanceof Party && place.isDue();
  }
}
