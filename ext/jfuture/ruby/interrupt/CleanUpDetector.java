package jfuture.ruby.interrupt;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import jfuture.ruby.internals.Stacks;
import jfuture.ruby.support.Errors;
import org.jruby.RubyException;
import org.jruby.RubyThread;
import org.jruby.java.proxies.JavaProxy;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.backtrace.RubyStackTraceElement;
import org.jruby.runtime.builtin.IRubyObject;

/** Tells whether a thread is cleaning up, which a cancellation must not cut short. */
public final class CleanUpDetector {
  private static final int MAX_CAUSES = 8;
  private static final String OTHERS = "j_future_cancellations_of_others";

  private final Errors errors;
  private final List<String> blockRunners;
  private final EnsureLines ensureLines;

  /**
   * A frame of one of the given classes marks where a block begins on a stack. The frames beneath
   * it are not the block's.
   */
  public CleanUpDetector(Errors errors, EnsureLines ensureLines, Class<?>... blockRunners) {
    this.errors = errors;
    this.ensureLines = ensureLines;
    this.blockRunners = Arrays.stream(blockRunners).map(Class::getName).toList();
  }

  /**
   * Whether the target thread is cleaning up. It is if it is rescuing its own cancellation, or if
   * any of its block's frames is inside an ensure clause.
   */
  public boolean isUnderWayIn(ThreadContext target, StackTraceElement[] stack) {
    ThreadContext context = target.runtime.getCurrentContext();
    RubyThread thread = target.getThread();
    // A thread that has ended counts as cleaning up, since there is nothing left to interrupt.
    return thread == null || handlesCancellation(context, thread) || isInEnsure(target, stack);
  }

  /**
   * Notes whose cancellation a reader has got. A block that rescues the cancellation of another
   * future is not cleaning up, and so may still be interrupted.
   */
  public void noteRead(RubyThread reader, Throwable cancellation, boolean isReaderEnding) {
    if (isReaderEnding) {
      othersReadBy(reader).remove(cancellation);
    } else {
      othersReadBy(reader).add(cancellation);
    }
  }

  @SuppressWarnings("unchecked")
  private synchronized Set<Throwable> othersReadBy(RubyThread reader) {
    if (reader.getInternalVariable(OTHERS) == null) {
      reader.setInternalVariable(
          OTHERS, Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>())));
    }
    return (Set<Throwable>) reader.getInternalVariable(OTHERS);
  }

  private boolean handlesCancellation(ThreadContext context, RubyThread thread) {
    IRubyObject error = thread.getErrorInfo();
    for (int depth = 0; depth < MAX_CAUSES && error instanceof RubyException raised; depth++) {
      if (errors.isCancellation(raised) && !othersReadBy(thread).contains(raised.toThrowable())) {
        return true;
      }
      error = raised.callMethod(context, "cause");
    }
    return error instanceof JavaProxy proxy && proxy.getObject() instanceof InterruptedException;
  }

  private boolean isInEnsure(ThreadContext target, StackTraceElement[] stack) {
    // Frames beneath the block belong to hooks, or to the code that the block is nested in.
    StackTraceElement[] own =
        Arrays.stream(stack)
            .takeWhile(frame -> !blockRunners.contains(frame.getClassName()))
            .toArray(StackTraceElement[]::new);
    if (own.length == stack.length && Stacks.isCutOff(stack)) {
      return true;
    }
    RubyStackTraceElement[] frames;
    try {
      frames = Stacks.rubyFrames(target, own);
    } catch (RuntimeException threadMovedOn) {
      // The thread has moved on while its stack was read. Assume the safe answer, since the caller
      // will try again.
      return true;
    }
    return ensureLines.includeAny(frames);
  }
}
