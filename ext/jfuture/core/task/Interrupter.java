package jfuture.core.task;

/** The host's way to raise a cancellation in one thread. Calls never overlap. */
public interface Interrupter {
  /**
   * Tries to interrupt the thread at a point where it is blocked. Another thread calls this again
   * and again, until it returns true.
   */
  boolean attempt();

  /** Called by the thread itself: takes back an interrupt that was sent but has not landed. */
  void withdraw();

  /**
   * Ends the thread's tasks wherever they are, without waiting for a safe point. Unlike the other
   * calls, this may overlap them.
   */
  default void kill() {}
}
