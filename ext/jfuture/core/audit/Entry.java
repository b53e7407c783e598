package jfuture.core.audit;

import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;

/** One cell of an {@link Audit}. {@code periodic} is for a job, and all that its runs start. */
record Entry(Cell<?> cell, Role role, boolean periodic) {
  enum Role {
    /** A future, or one run of a body. Its failure counts if nothing has read it. */
    WORK,
    /** A periodic job's run. The job reads its failure only to report it, so that counts too. */
    RUN_OF_JOB,
    /** A future whose failure does not count, whichever other futures have taken it over. */
    EXCUSED
  }

  /** Whether it has failed, and nothing has handled that. */
  boolean isNeglected() {
    Failure failure = cell.failure();
    return failure != null
        && (role == Role.RUN_OF_JOB ? !failure.isCancellation : failure.isUnread());
  }
}
