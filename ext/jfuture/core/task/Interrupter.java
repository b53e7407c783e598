package jfuture.core.task;

/** The host's way to raise a cancellation in one thread. Calls never overlap. */
public interface Interrupter {
  /**
   * Called from another thread, again and again: interrupts if the thread is at a blocking point.
   *
   * @return whether there is nothing more to do
   */
  boolean attempt();

  /** Called by the thread itself: takes back an interrupt that was sent but has not landed. */
  void withdraw();

  /** Unwinds the thread's tasks from wherever they stand. May overlap the other calls. */
  default void kill() {}
}
