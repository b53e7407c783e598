package jfuture.core.cell;

/** How a pending cell depends on others. Deadlock detection and waiting workers go by it. */
public enum Dependence {
  /** It needs all of its dependencies, although a failure or a running block may end it sooner. */
  ALL,
  /** One of its dependencies is enough. */
  ANY,
  /** It times out if its dependency never settles. */
  TIMED,

  /** It waits for a lock, whose holder waits for its dependencies but lends it in a cycle. */
  LOCK,
  /**
   * It is the head of a limited lane's queue. The queued tasks need a permit, which can be lent,
   * and not the results of the work ahead of them.
   */
  PERMIT,
  /**
   * It is the head of a queue that keeps its order, so the queued tasks need all the work ahead of
   * them to finish.
   */
  ORDER;

  /**
   * Whether it is the head of a queue, on which all the queued tasks depend. No waiter watches such
   * a cell, because each change would wake all of them.
   */
  public boolean isHeadOfQueue() {
    return this == PERMIT || this == ORDER;
  }

  boolean canDeadlock() {
    return this != TIMED && this != LOCK && this != PERMIT;
  }
}
