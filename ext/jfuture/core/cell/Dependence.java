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
  PERMIT;

  boolean canDeadlock() {
    return this != TIMED && this != PERMIT;
  }
}
