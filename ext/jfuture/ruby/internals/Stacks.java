package jfuture.ruby.internals;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.backtrace.RubyStackTraceElement;
import org.jruby.runtime.backtrace.TraceType;

/**
 * Gets a thread's whole Java stack. One Ruby frame may take ten Java frames, so the JVM's usual
 * limit is soon reached.
 */
public final class Stacks {
  /** Where the JVM cuts a stack trace off, by default. */
  private static final int TRACE_LIMIT = 1024;

  private Stacks() {}

  /**
   * Returns the thread's frames. If the usual call cuts them off, it asks JMX, which has no limit
   * but is slower and does not know virtual threads.
   */
  @SuppressWarnings("deprecation") // Java 17 has only getId.
  public static StackTraceElement[] of(Thread thread) {
    StackTraceElement[] frames = thread.getStackTrace();
    ThreadInfo whole =
        isCutOff(frames)
            ? ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId(), Integer.MAX_VALUE)
            : null;
    return whole == null ? frames : whole.getStackTrace();
  }

  /** The file and line of the Ruby code that the calling thread is running. */
  public static String caller(ThreadContext context) {
    RubyStackTraceElement frame = context.getSingleBacktrace();
    return frame == null ? "(native)" : frame.getFileName() + ":" + frame.getLineNumber();
  }

  public static boolean isCutOff(StackTraceElement[] frames) {
    return frames.length == TRACE_LIMIT;
  }

  /**
   * Turns Java frames into Ruby ones. It may throw, because JRuby reads another thread's frames
   * without a lock.
   */
  public static RubyStackTraceElement[] rubyFrames(
      ThreadContext target, StackTraceElement[] stack) {
    return TraceType.Gather.CALLER
        .getIntegratedBacktraceData(target, stack)
        .getBacktrace(target.runtime);
  }
}
