package jfuture.core.lock;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Environment;
import jfuture.core.lock.Holder.Absence;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** One thread's wait for a lock. Whoever finds that it can have the lock takes that for it. */
final class LockWait extends Cell<Boolean> {
  /** After this long, PostgreSQL too suspects that a wait for a row is a deadlock. */
  private static final long PATIENCE_NANOS = 1_000_000_000;

  final Hold hold;
  private final Stripe stripe;
  private final @Nullable Reservations transaction;

  // All guarded by this.
  private Map<Holder, Absence> known = Map.of();
  private @Nullable Future<?> timer;
  private boolean isOver;

  LockWait(Environment environment, Hold hold, Stripe stripe, @Nullable Reservations transaction) {
    super(environment);
    this.hold = hold;
    this.stripe = stripe;
    this.transaction = transaction;
  }

  /** Call this after any change that may let it in. Any thread may. */
  void review() {
    Map<Holder, Absence> away = absences();
    Map<Holder, Absence> needingThis = new HashMap<>(away);
    needingThis.values().removeIf(absence -> !isNeededBy(absence.awaited));
    if (!tryGrant(needingThis) && noteChange(away, needingThis.keySet())) {
      forEachDependency(this::announce);
    }
  }

  /** After this nothing takes the lock for the waiter. */
  synchronized void end() {
    isOver = true;
    stopTimer();
  }

  private Map<Holder, Absence> absences() {
    Map<Holder, Absence> away = new HashMap<>();
    for (Stripe.Obstacle obstacle : obstacles()) {
      Absence absence = obstacle.holder().absence();
      if (absence != null) {
        away.put(obstacle.holder(), absence);
      }
    }
    return away;
  }

  private synchronized List<Stripe.Obstacle> obstacles() {
    return isOver ? List.of() : stripe.obstacles(hold, transaction);
  }

  private boolean tryGrant(Map<Holder, Absence> lenders) {
    synchronized (this) {
      if (isOver || !stripe.tryTake(hold, transaction, lenders)) {
        return isOver;
      }
      end();
    }
    settle(true);
    return true;
  }

  /** Returns whether the holders are in other absences than at the last look. */
  private synchronized boolean noteChange(Map<Holder, Absence> away, Set<Holder> needingThis) {
    if (isOver || away.equals(known)) {
      return false;
    }
    known = away;
    stopTimer();
    Map<Holder, Absence> suspects = new HashMap<>(away);
    suspects
        .entrySet()
        .removeIf(one -> !needingThis.contains(one.getKey()) && !mayAwaitOwnRows(one.getValue()));
    suspects.entrySet().stream()
        .filter(one -> !needingThis.contains(one.getKey()))
        .mapToLong(one -> Math.max(0, Durations.left(PATIENCE_NANOS, one.getValue().start)))
        .max()
        .ifPresent(nanos -> timer = environment.timers.after(nanos, () -> tryGrant(suspects)));
    return true;
  }

  private boolean mayAwaitOwnRows(Absence absence) {
    return transaction != null
        && transaction.mayLockRows
        && !transaction.equals(absence.transaction);
  }

  private void stopTimer() {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  /** A dormant cell, such as a promise, counts too, since this waiter may be the one to answer. */
  private boolean isNeededBy(@Nullable Cell<?> awaited) {
    Set<Cell<?>> seen = new HashSet<>();
    Queue<Cell<?>> open = new ArrayDeque<>();
    for (Cell<?> cell = awaited; cell != null; cell = open.poll()) {
      if (!cell.isDone() && seen.add(cell) && cell.dependence() != Dependence.PERMIT) {
        if (equals(cell) || cell.isDormant()) {
          return true;
        }
        cell.forEachDependency(open::add);
      }
    }
    return false;
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    for (Absence absence : absences().values()) {
      if (absence.awaited != null) {
        visitor.accept(absence.awaited);
      }
    }
  }

  @Override
  public Dependence dependence() {
    return Dependence.LOCK;
  }

  @Override
  public String describe() {
    return "an object that its request or another block is using";
  }
}
