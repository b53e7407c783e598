package jfuture.core.database;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.compose.CommitGuard;
import jfuture.core.lock.Reservations;
import jfuture.core.sql.Settings;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** A stretch in which only its owner, and the futures made in it, may use a connection. */
final class Level {
  enum Kind {
    /** The connection outside any transaction. It is never closed. */
    BASE,
    /** A transaction or a savepoint. */
    TRANSACTION,
    /** The transaction of a test, which does not own the futures that are made in it. */
    TEST,
    /** The rest of a block that has changed the session in a way that cannot be undone. */
    HOLD
  }

  volatile Kind kind;
  final @Nullable Level parent;

  /** The settings to which a rollback returns. */
  Settings before;

  final @Nullable ThreadState thread;
  final @Nullable Task<?, ?> opener;

  /** The seats of its futures that have failed. Guarded by the loan. */
  final Map<Cell<?>, Seat> failed = new HashMap<>(0);

  /** The owner's level before this one, which is not the parent if it is a pinned connection's. */
  @Nullable Level ownersBefore;

  @Nullable Party owner;

  /** The library's own record of the transaction. */
  @Nullable Object token;

  /** The error at which PostgreSQL has given the transaction up, and who caused it. */
  @Nullable Throwable refusal;

  @Nullable Party refused;

  /** Is set if a savepoint in it could not be rolled back, so that it must not commit. */
  @Nullable Throwable damage;

  /** Whether its blocks are gone, and its owner keeps the turn until it is closed. */
  boolean isEnding;

  @Nullable CommitGuard guard;

  /** Whether the library runs it in {@link Transactions#around}, callbacks included. */
  boolean hasBlock;

  /** Whether the turn is kept for it, from when it is ending until it is closed. */
  boolean keepsTurn;

  /** Whether it, or a level beneath, shuts out a future that was not waited for. */
  volatile boolean hasPassedOver;

  volatile boolean isClosed;

  /** Only an outermost transaction has these, from their first use. Written under the loan. */
  volatile @Nullable Reservations reservations;

  Level(Kind kind, @Nullable Level parent, Settings before, @Nullable ThreadState thread) {
    this.kind = kind;
    this.parent = parent;
    this.before = before;
    this.thread = thread == null ? null : thread.root();
    this.opener = thread == null ? null : thread.running();
  }

  /** This level, or if it is closed the one that has taken its place. */
  Level current() {
    Level level = this;
    while (level.isClosed && level.parent != null) {
      level = level.parent;
    }
    return level;
  }

  /** The transaction that this level is a part of, or else the base. */
  Level unit() {
    Level level = current();
    while (level.kind == Kind.HOLD && level.parent != null) {
      level = level.parent.current();
    }
    return level;
  }

  /** The transaction around this one, or else the base. */
  Level outer() {
    return parent == null ? this : parent.unit();
  }

  /** The outermost transaction around it. In a test's own, threads cannot wait for each other. */
  @Nullable
  Level outermost() {
    Level found = null;
    for (Level level = current(); level != null; level = level.parent) {
      if (level.kind == Kind.TEST) {
        return null;
      }
      found = level.kind == Kind.TRANSACTION && !level.isClosed ? level : found;
    }
    return found;
  }

  boolean isWithin(Level other) {
    for (Level level = this; level != null; level = level.parent) {
      if (level.equals(other)) {
        return true;
      }
    }
    return false;
  }

  void noteFailed(Seat seat) {
    if (kind == Kind.TRANSACTION) {
      failed.put(seat.future, seat);
    }
  }

  boolean isSound() {
    return failed.isEmpty() && damage == null;
  }

  /** The first failure that nothing has read, which now counts as read. */
  Optional<Throwable> takeUnreadFailure() {
    if (isSound()) {
      return Optional.empty();
    }
    return failed.values().stream()
        .sorted(Comparator.comparingLong(seat -> seat.number))
        .map(seat -> Objects.requireNonNull(seat.future.failure()))
        .filter(Failure::isUnread)
        .findFirst()
        .map(Failure::read)
        .or(() -> Optional.ofNullable(damage));
  }

  void releaseGuard() {
    CommitGuard held = guard;
    guard = null;
    if (held != null) {
      held.end();
    }
  }
}
