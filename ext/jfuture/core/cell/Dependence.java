package jfuture.core.cell;

/** How a pending cell depends on others. Deadlock detection and waiting workers go by it. */
public enum Dependence {
  /** Short of being cancelled, it settles only after its one dependency. */
  CHAINED,
  /** It needs them all, though a failure or a running block may end it sooner. */
  ALL,
  /** One of them is enough. */
  ANY,
  /** It times out if its dependency never settles. */
  TIMED,
  /**
   * It stands for a limited lane's permit, which can be lent. Its waiters have no use for the work
   * ahead.
   */
  PERMIT,
  /** It stands for the front of a queue that keeps its order, and needs all the work ahead. */
  ORDER;

  /**
   * Whether many queued tasks share it. No waiter watches such a cell, as all would wake at once.
   */
  public boolean isHeadOfQueue() {
    return this == PERMIT || this == ORDER;
  }

  boolean canDeadlock() {
    return this != TIMED && this != PERMIT;
  }
}
