package jfuture.core.task;

import jfuture.core.cell.Cell;

/** Looks on at the futures that are made in one {@link Context}, and changes none of them. */
public interface Auditor {
  void note(Cell<?> future);

  /**
   * Whether this future's failure gets read depends on timing, so it is no mistake if it is not.
   */
  void excuse(Cell<?> future);

  /** The future will be cancelled when the token settles. */
  void noteToken(Cell<?> token, Cell<?> future);

  /** The same audit, for a periodic job and for all that its runs start. */
  Auditor forPeriodicWork();

  /** Wraps a body, so that the audit knows when it is running. */
  <I, V> Body<I, V> around(Body<I, V> body);
}
