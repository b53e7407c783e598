package jfuture.core.util;

import java.util.function.Supplier;

/**
 * Hears what makes one piece of work wait for another, for the sake of a race detector. A signal is
 * any object that stands between the two, such as a cell. No method blocks, throws or runs a user's
 * code, and any thread may call one under any lock.
 */
public interface Ordering {
  /** The only one in production, so that the JVM compiles its calls to nothing. */
  Ordering NONE = new Ordering() {};

  /** A signal of which nothing is known. It may come after all that has happened so far. */
  Object UNKNOWN = new Object();

  /** Whether each read of a future matters, and not only the first. */
  default boolean isWatching() {
    return false;
  }

  /** The calling code has made the cell. Its constructor has not returned yet. */
  default void made(Object cell) {}

  /** The cell that the calling code has just made could have been made when it released this. */
  default void backdate(Object cell, Object signal) {}

  /** Whoever acquires the signal comes after all that the calling code has done so far. */
  default void release(Object signal) {}

  default void acquire(Object signal) {}

  /** Whoever acquires the second signal has also acquired the first, as that is now. */
  default void pass(Object from, Object to) {}

  /** The calling code offers a message to a queue. To close one is to send the queue itself. */
  default void sending(Object queue, Object message) {}

  /**
   * A bounded queue has taken a message, from that cell or else from the calling code. Whoever is
   * about to make room in it releases the queue itself.
   */
  default void sent(Object queue, int capacity, @Nullable Object cell) {}

  /** The message has gone to that cell, or else to the calling code. */
  default void received(Object queue, Object message, @Nullable Object cell) {}

  /** Runs work during which the calling code has the lock to itself. */
  default <V> V holding(Object lock, Supplier<V> work) {
    return work.get();
  }
}
