package jfuture.core.task;

/** The host's way to raise a cancellation in one thread. Calls never overlap. */
public interface Interrupter {
  /** Repeated by another thread until it answers true: interrupts at a blocking point. */
  boolean attempt();

  /** Called by the thread itself: takes back an interrupt that was sent but has not landed. */
  void withdraw();

  /** Unwinds the thread's tasks from wherever they stand. May overlap the other calls. */
  default void kill() {}
}
