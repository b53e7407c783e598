package jfuture.core.lock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Environment;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** One thread's wait for a lock. Whoever finds that it can have the lock takes that for it. */
final class LockWait extends Cell<Boolean> {
  /** After this long, PostgreSQL too suspects that a wait for a row is a deadlock. */
  private static final long PATIENCE_NANOS = 1_000_000_000;

  /** A way through the graph of waits, which changes while it is searched. */
  private record Step(Cell<?> cell, @Nullable Step before) {
    boolean isStillWaiting() {
      return Stream.iterate(this, Objects::nonNull, Step::before)
          .noneMatch(one -> one.cell.isDone());
    }
  }

  final Hold hold;
  private final Stripe stripe;
  private final @Nullable Reservations transaction;

  /** One thread at a time looks, until it has answered all these requests. */
  private final AtomicInteger requests = new AtomicInteger();

  private List<Cell<?>> announced = List.of();

  // Both guarded by this.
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
    int seen = requests.getAndIncrement() == 0 ? 1 : 0;
    while (seen > 0) {
      look();
      seen = requests.addAndGet(-seen);
    }
  }

  private void look() {
    Map<Holder, Absence> lenders = new HashMap<>();
    long delay = 0;
    for (Stripe.Obstacle obstacle : obstacles()) {
      Absence absence = obstacle.absence();
      delay = Math.max(delay, absence == null ? Durations.FOREVER : lendsIn(obstacle, absence));
      if (absence != null) {
        lenders.put(obstacle.holder(), absence);
      }
    }
    if (delay > 0 || !tryGrant(lenders)) {
      setTimer(delay);
      List<Cell<?>> needed = new ArrayList<>();
      forEachDependency(needed::add);
      needed.stream().filter(cell -> !announced.contains(cell)).forEach(this::announce);
      announced = needed;
    }
  }

  /**
   * The time after which the obstacle lets this waiter in, if it stays away. Going past an open
   * transaction mostly leads to a wait for its row, so others on a cycle get to borrow first.
   */
  private long lendsIn(Stripe.Obstacle obstacle, Absence absence) {
    boolean needsThis = isNeededBy(absence.awaited);
    boolean isOpen =
        absence.transaction != null && absence.transaction.equals(obstacle.reservations());
    if (needsThis && !isOpen) {
      return 0;
    }
    return needsThis || mayAwaitOwnRows(absence)
        ? Durations.left(PATIENCE_NANOS, absence.start)
        : Durations.FOREVER;
  }

  boolean isKeptOutBy(Holder holder) {
    return obstacles().stream().anyMatch(obstacle -> obstacle.holder().equals(holder));
  }

  /** After this nothing takes the lock for the waiter. */
  synchronized void end() {
    isOver = true;
    stopTimer();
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

  private synchronized void setTimer(long nanos) {
    stopTimer();
    if (!isOver && nanos > 0 && nanos != Durations.FOREVER) {
      timer = environment.timers.after(nanos, this::review);
    }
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
    Queue<Step> open = new ArrayDeque<>();
    Set<Cell<?>> seen = new HashSet<>();
    for (Step step = awaited == null ? null : new Step(awaited, null);
        step != null;
        step = open.poll()) {
      Cell<?> cell = step.cell();
      if (cell.isDone() || !seen.add(cell) || cell.dependence() == Dependence.PERMIT) {
        continue;
      }
      if ((equals(cell) || cell.isDormant()) && step.isStillWaiting()) {
        return true;
      }
      Step from = step;
      cell.forEachDependency(next -> open.add(new Step(next, from)));
    }
    return false;
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    for (Stripe.Obstacle obstacle : obstacles()) {
      Absence absence = obstacle.absence();
      if (absence != null && absence.awaited != null) {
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
