package jfuture.ruby.interrupt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import jfuture.core.util.Nullable;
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
  private final EnsureLines ensureLines = new EnsureLines();

  /**
   * A frame of one of the given classes marks where a block begins on a stack. The frames beneath
   * it are not the block's.
   */
  public CleanUpDetector(Errors errors, Class<?>... blockRunners) {
    this.errors = errors;
    this.blockRunners = Arrays.stream(blockRunners).map(Class::getName).toList();
  }

  /**
   * Whether the target thread is cleaning up. It is if it is rescuing its own cancellation, or if
   * any of its block's frames is inside an ensure clause.
   */
  public boolean isUnderWayIn(ThreadContext target, StackTraceElement[] stack) {
    Map<String, BitSet> looked = new HashMap<>();
    Function<String, BitSet> read =
        file -> ensureLines.of(target.runtime.getCurrentContext(), file);
    return isUnderWayIn(target, stack, file -> looked.computeIfAbsent(file, read));
  }

  /**
   * The same check without parsing any file, because parsing may need a lock that the target holds.
   * A frame in a file that has not been parsed yet counts as clean-up.
   */
  boolean mayBeUnderWayIn(ThreadContext target, StackTraceElement[] stack) {
    return isUnderWayIn(target, stack, ensureLines::lastSeen);
  }

  private boolean isUnderWayIn(
      ThreadContext target, StackTraceElement[] stack, Function<String, @Nullable BitSet> clauses) {
    ThreadContext context = target.runtime.getCurrentContext();
    RubyThread thread = target.getThread();
    // A thread that has ended counts as cleaning up, since there is nothing left to interrupt.
    return thread == null
        || handlesCancellation(context, thread)
        || isInEnsure(target, stack, clauses);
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

  private boolean isInEnsure(
      ThreadContext target, StackTraceElement[] stack, Function<String, @Nullable BitSet> clauses) {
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
    return Arrays.stream(frames)
        .filter(frame -> frame.getFileName() != null && frame.getLineNumber() > 0)
        .anyMatch(
            frame -> {
              BitSet lines = clauses.apply(frame.getFileName());
              return lines == null || lines.get(frame.getLineNumber());
            });
  }
}
