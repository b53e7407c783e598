package jfuture.core.task;

import jfuture.core.cell.Cell;

/** Looks on at the futures that are made in one {@link Context}, and changes none of them. */
public interface Auditor {
  void note(Cell<?> future);

  /**
   * Notes that this future's failure may stay unread without that being a mistake, because whether
   * it is read depends on timing.
   */
  void excuse(Cell<?> future);

  /** Notes that the future will be cancelled when the token settles. */
  void noteToken(Cell<?> token, Cell<?> future);

  /** Returns a view of the same audit, which marks its futures as belonging to a periodic job. */
  Auditor forPeriodicWork();

  /** Wraps a body, so that the audit knows when it is running. */
  <I, V> Body<I, V> around(Body<I, V> body);
}
