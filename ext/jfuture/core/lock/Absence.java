package jfuture.core.lock;

import jfuture.core.cell.Cell;
import jfuture.core.util.Nullable;

/** One stretch in which a holder cannot touch its objects. Each has an identity of its own. */
final class Absence {
  /** Null during a statement. */
  final @Nullable Cell<?> awaited;

  final @Nullable Reservations transaction;
  final long start = System.nanoTime();

  Absence(@Nullable Cell<?> awaited, @Nullable Reservations transaction) {
    this.awaited = awaited;
    this.transaction = transaction;
  }
}
