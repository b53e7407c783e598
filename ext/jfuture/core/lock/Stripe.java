package jfuture.core.lock;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import jfuture.core.util.Nullable;

/** The holds of the objects that have one hash. An object that nobody is using costs nothing. */
final class Stripe {
  /**
   * Whoever keeps a hold out, by a hold or by a reservation. Its absence is read under the stripe's
   * monitor, so that it is one during which the lock is held.
   */
  record Obstacle(
      Holder holder,
      @Nullable Absence absence,
      @Nullable Hold hold,
      @Nullable Reservations reservations) {
    Obstacle(Hold hold) {
      this(hold.holder, hold.holder.absence(), hold, null);
    }
  }

  private final Set<Reservations> reserving;

  /** Of the holds of one lock, a later one has been let in by all the earlier ones. */
  private final List<Hold> holds = new ArrayList<>(0);

  Stripe(Set<Reservations> reserving) {
    this.reserving = reserving;
  }

  /** Lists a hold whose call is under way already. */
  synchronized void add(Hold hold) {
    holds.add(hold);
    hold.stripe = this;
  }

  synchronized void remove(Hold hold) {
    holds.remove(hold);
    hold.stripe = null;
  }

  /**
   * Takes the lock, or takes it back if the hold is listed. It may borrow from the holders that are
   * still in the given absences.
   */
  synchronized boolean tryTake(
      Hold hold, @Nullable Reservations transaction, Map<Holder, Absence> lenders) {
    List<Obstacle> obstacles = obstacles(hold, transaction);
    for (Obstacle obstacle : obstacles) {
      Absence absence = lenders.get(obstacle.holder());
      if (absence == null || !obstacle.holder().tryLend(absence)) {
        return false;
      }
    }
    for (Obstacle obstacle : obstacles) {
      if (obstacle.hold() != null) {
        obstacle.hold().wasLent = true;
      }
    }
    if (hold.stripe == null || (!obstacles.isEmpty() && holds.remove(hold))) {
      add(hold);
    }
    return true;
  }

  synchronized List<Obstacle> obstacles(Hold hold, @Nullable Reservations transaction) {
    if (hold.stripe != null) {
      return borrowersOf(hold);
    }
    List<Obstacle> found = List.of();
    for (int i = holds.size() - 1; i >= 0; i--) {
      Hold other = holds.get(i);
      if (!other.isOfSameLockAs(hold)) {
        continue;
      }
      if (!other.holder.equals(hold.holder)) {
        found = hold.mayPass(other) ? found : with(found, new Obstacle(other));
      } else if (other.use != Use.JOIN || hold.use == Use.JOIN) {
        break;
      }
    }
    return hold.use == Use.WRITE && !isInsideWrite(hold)
        ? withReservers(found, hold, transaction)
        : found;
  }

  private List<Obstacle> borrowersOf(Hold hold) {
    return holds.subList(holds.indexOf(hold), holds.size()).stream()
        .filter(other -> other.isOfSameLockAs(hold) && !other.holder.equals(hold.holder))
        .filter(other -> !other.mayPass(hold))
        .map(other -> new Obstacle(other))
        .toList();
  }

  private static boolean isInsideWrite(Hold hold) {
    for (Hold outer = hold.outer; outer != null; outer = outer.outer) {
      if (outer.use == Use.WRITE && outer.isOfSameLockAs(hold)) {
        return true;
      }
    }
    return false;
  }

  private List<Obstacle> withReservers(
      List<Obstacle> holders, Hold hold, @Nullable Reservations transaction) {
    Object target = Objects.requireNonNull(hold.target);
    List<Obstacle> found = holders;
    if (transaction == null || !transaction.has(target)) {
      for (Reservations other : reserving) {
        Absence absence = other.opener.absence();
        if (other.has(target)
            && !other.opener.equals(hold.holder)
            && !Pass.anyOpen(hold.passes, call -> call.holder.equals(other.opener))) {
          found = with(found, new Obstacle(other.opener, absence, null, other));
        }
      }
    }
    return found;
  }

  private static List<Obstacle> with(List<Obstacle> some, Obstacle more) {
    List<Obstacle> all = new ArrayList<>(some);
    all.add(more);
    return all;
  }
}
