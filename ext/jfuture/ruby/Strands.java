package jfuture.ruby;

import jfuture.core.Nullable;
import jfuture.core.Strand;
import org.jruby.RubyThread;
import org.jruby.ext.fiber.ThreadFiber;
import org.jruby.runtime.ThreadContext;

/**
 * Keeps each strand on JRuby's record of its thread or Fiber. A Java thread-local would not do:
 * JRuby may run one Fiber after another on the same Java thread.
 */
final class Strands {
  private static final String KEY = "j_future_strand";

  private Strands() {}

  /** Called by that thread, or by a Fiber that it is waiting for. */
  static Strand of(RubyThread thread) {
    Strand strand = find(thread);
    if (strand == null) {
      strand = isFiber(thread) ? Strand.ofCoroutine(() -> resumerOf(thread)) : Strand.ofThread();
      thread.setInternalVariable(KEY, strand);
    }
    return strand;
  }

  /** Null if the thread has not used the gem. */
  static @Nullable Strand find(RubyThread thread) {
    return (Strand) thread.getInternalVariable(KEY);
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isFiber(RubyThread thread) {
    return thread.getFiberCurrentThread() != thread;
  }

  private static @Nullable Strand resumerOf(RubyThread fiber) {
    ThreadContext context = fiber.getContext();
    ThreadFiber.FiberData data = context == null ? null : context.getFiber().getData();
    ThreadFiber previous = data == null ? null : data.getPrev();
    RubyThread resumer = previous == null ? null : previous.getThread();
    return resumer == null ? null : of(resumer);
  }
}
