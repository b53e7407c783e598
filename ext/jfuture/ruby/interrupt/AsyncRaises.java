package jfuture.ruby.interrupt;

import java.util.Objects;
import java.util.Queue;
import jfuture.ruby.internals.JrubyFields;
import org.jruby.RubyException;
import org.jruby.RubyThread;
import org.jruby.exceptions.RaiseException;
import org.jruby.exceptions.ThreadKill;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Tells whether an error was raised by another thread, as by a signal's trap or a timeout, or by
 * the thread itself. It uses a private flag that JRuby clears whenever it queues such a raise.
 * Clearing that flag needlessly does no harm.
 */
public final class AsyncRaises {

  private AsyncRaises() {}

  /** The raises that are queued for the thread and have not happened yet. */
  @SuppressWarnings("unchecked")
  static Queue<IRubyObject> pending(RubyThread thread) {
    return (Queue<IRubyObject>) Objects.requireNonNull(JrubyFields.RAISES.read(thread));
  }

  /**
   * Starts to watch for raises from other threads. Returns what {@link #hasArrived} said until now,
   * so that the caller can restore it for an outer watch.
   */
  public static boolean beginWatch(RubyThread thread) {
    if (!hasArrived(thread)) {
      return false;
    }
    JrubyFields.NO_RAISE_DUE.write(thread, true);
    // Check the queue after setting the flag. A sender queues first and clears the flag afterwards,
    // so no raise is missed.
    if (!pending(thread).isEmpty()) {
      noteArrival(thread);
    }
    return true;
  }

  public static void noteArrival(RubyThread thread) {
    JrubyFields.NO_RAISE_DUE.write(thread, false);
  }

  /** Whether another thread has sent a raise since the watch began. */
  public static boolean hasArrived(RubyThread thread) {
    return Boolean.FALSE.equals(JrubyFields.NO_RAISE_DUE.read(thread));
  }

  /**
   * Queues the error for the calling thread again, as if another thread had just raised it there.
   */
  public static void sendAgain(RubyThread thread, RubyException error) {
    pending(thread).add(error);
    noteArrival(thread);
    thread.setInterrupt();
    thread.getRuntime().getCheckpointInvalidator().invalidate();
  }

  /**
   * Drops any Thread#raise or Thread#kill that reached this worker while it was idle, because it
   * was not meant for the next task.
   */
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

  /**
   * Makes a killed worker usable again. JRuby 10 has no call for that, and would ignore the next
   * Thread.exit on a thread that it counts as killed.
   */
  public static void undoKill(RubyThread thread) {
    thread.wakeup();
    // JRuby 9.4 lacks this field, so the write does nothing there. Waking the thread is enough on
    // that version.
    JrubyFields.KILLED.write(thread, false);
  }
}
