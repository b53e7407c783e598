package jfuture.core.audit;

import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;

/**
 * One cell that an {@link Audit} has collected. {@code periodic} is true for a periodic job, and
 * for all that its runs start.
 */
record Entry(Cell<?> cell, Role role, boolean periodic) {
  enum Role {
    /** A future, or one run of a body. Its failure counts if nothing has read it. */
    WORK,
    /** A periodic job's run. The job reads its failure only to report it, so that counts too. */
    RUN_OF_JOB,
    /**
     * A future whose failure is no mistake. That holds too for any future that shares the failure.
     */
    EXCUSED
  }

  /** Whether it has failed, and nothing has handled that. */
  boolean isNeglected() {
    Failure failure = cell.failure();
    return failure != null
        && (role == Role.RUN_OF_JOB ? !failure.isCancellation : failure.isUnread());
  }
}
