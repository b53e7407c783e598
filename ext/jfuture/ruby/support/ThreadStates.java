package jfuture.ruby.support;

import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import org.jruby.RubyThread;
import org.jruby.ext.fiber.ThreadFiber;
import org.jruby.runtime.ThreadContext;

/**
 * Keeps each thread's state on JRuby's record of its thread or Fiber. A Java thread-local would not
 * do: JRuby may run one Fiber after another on the same Java thread.
 */
public final class ThreadStates {
  private static final String KEY = "j_future_state";

  private ThreadStates() {}

  /**
   * Returns the thread's state, and makes it on first use. Only that thread may call this, or a
   * Fiber that it has resumed.
   */
  public static ThreadState of(RubyThread thread) {
    ThreadState state = find(thread);
    if (state == null) {
      state = new ThreadState(isFiber(thread) ? () -> resumerOf(thread) : () -> null);
      thread.setInternalVariable(KEY, state);
    }
    return state;
  }

  /** Null if the thread has not used the gem. */
  public static @Nullable ThreadState find(RubyThread thread) {
    return (ThreadState) thread.getInternalVariable(KEY);
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isFiber(RubyThread thread) {
    return thread.getFiberCurrentThread() != thread;
  }

  private static @Nullable ThreadState resumerOf(RubyThread fiber) {
    ThreadContext context = fiber.getContext();
    ThreadFiber.FiberData data = context == null ? null : context.getFiber().getData();
    ThreadFiber previous = data == null ? null : data.getPrev();
    RubyThread resumer = previous == null ? null : previous.getThread();
    return resumer == null ? null : of(resumer);
  }
}
