package jfuture.ruby;

import java.lang.reflect.Field;
import java.util.Queue;
import jfuture.core.Nullable;
import org.jruby.RubyException;
import org.jruby.RubyThread;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Tells a raise that another thread sent, as a signal's trap or a timeout does, from a thread's
 * own. JRuby clears a flag for each one that it queues; clearing it needlessly does no harm.
 */
final class AsyncRaises {
  private static final @Nullable Field QUEUE =
      PrivateField.field(RubyThread.class, "pendingInterruptQueue");
  private static final @Nullable Field NONE_DUE =
      PrivateField.field(RubyThread.class, "pendingInterruptQueueChecked");

  private AsyncRaises() {}

  /**
   * The thread's raises that have not landed. Null on a JRuby whose threads are built otherwise.
   */
  @SuppressWarnings("unchecked")
  static @Nullable Queue<IRubyObject> pending(RubyThread thread) {
    return PrivateField.read(QUEUE, thread) instanceof Queue<?> queue
        ? (Queue<IRubyObject>) queue
        : null;
  }

  /** Answers what {@link #hasArrived} did before, for an outer watch's sake. */
  static boolean beginWatch(RubyThread thread) {
    Queue<IRubyObject> pending = pending(thread);
    if (pending == null || !hasArrived(thread)) {
      return false;
    }
    PrivateField.write(NONE_DUE, thread, true);
    // After the write: a sender queues first, and clears the flag afterwards.
    if (!pending.isEmpty()) {
      noteArrival(thread);
    }
    return true;
  }

  static void noteArrival(RubyThread thread) {
    PrivateField.write(NONE_DUE, thread, false);
  }

  /** Whether one was sent since the watch began. True if there is no telling. */
  static boolean hasArrived(RubyThread thread) {
    return !(PrivateField.read(NONE_DUE, thread) instanceof Boolean noneDue && noneDue);
  }

  /** Queues the error for the calling thread, where it lands as it did the first time. */
  static void sendAgain(RubyThread thread, RubyException error) {
    Queue<IRubyObject> pending = pending(thread);
    if (pending != null) {
      pending.add(error);
      noteArrival(thread);
      thread.setInterrupt();
      thread.getRuntime().getCheckpointInvalidator().invalidate();
    }
  }
}
