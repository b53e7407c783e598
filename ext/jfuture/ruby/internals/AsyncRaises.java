package jfuture.ruby.internals;

import java.util.Queue;
import jfuture.core.util.Nullable;
import org.jruby.RubyException;
import org.jruby.RubyThread;
import org.jruby.exceptions.RaiseException;
import org.jruby.exceptions.ThreadKill;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Tells a raise that another thread sent, as a signal's trap or a timeout does, from a thread's
 * own. JRuby clears a flag for each one that it queues; clearing it needlessly does no harm.
 */
public final class AsyncRaises {
  private static final PrivateField QUEUE =
      PrivateField.of(RubyThread.class, "pendingInterruptQueue");
  private static final PrivateField NONE_DUE =
      PrivateField.of(RubyThread.class, "pendingInterruptQueueChecked");

  private AsyncRaises() {}

  /** The raises that have not landed. Null on a JRuby whose threads are built otherwise. */
  @SuppressWarnings("unchecked")
  static @Nullable Queue<IRubyObject> pending(RubyThread thread) {
    return QUEUE.read(thread) instanceof Queue<?> queue ? (Queue<IRubyObject>) queue : null;
  }

  /** Answers what {@link #hasArrived} did before, for an outer watch's sake. */
  public static boolean beginWatch(RubyThread thread) {
    Queue<IRubyObject> pending = pending(thread);
    if (pending == null || !hasArrived(thread)) {
      return false;
    }
    NONE_DUE.write(thread, true);
    // After the write: a sender queues first, and clears the flag afterwards.
    if (!pending.isEmpty()) {
      noteArrival(thread);
    }
    return true;
  }

  public static void noteArrival(RubyThread thread) {
    NONE_DUE.write(thread, false);
  }

  /** Whether one was sent since the watch began. True if there is no telling. */
  public static boolean hasArrived(RubyThread thread) {
    return !(NONE_DUE.read(thread) instanceof Boolean noneDue && noneDue);
  }

  /** Queues the error for the calling thread, where it lands as it did the first time. */
  public static void sendAgain(RubyThread thread, RubyException error) {
    Queue<IRubyObject> pending = pending(thread);
    if (pending != null) {
      pending.add(error);
      noteArrival(thread);
      thread.setInterrupt();
      thread.getRuntime().getCheckpointInvalidator().invalidate();
    }
  }

  /** A Thread#raise or Thread#kill that found the worker idle is not meant for its next task. */
  public static void discardStale(ThreadContext context) {
    while (true) {
      try {
        context.pollThreadEvents();
        return;
      } catch (RaiseException | ThreadKill stale) {
        context.setErrorInfo(context.nil);
        undoKill(context.getThread());
      }
    }
  }

  /** JRuby 10 has no call to undo a kill, and ignores the next Thread.exit of a killed thread. */
  public static void undoKill(RubyThread thread) {
    thread.wakeup();
    // JRuby 9.4 has no such field, and waking the thread was enough.
    PrivateField.of(RubyThread.class, "killed").write(thread, false);
  }
}
