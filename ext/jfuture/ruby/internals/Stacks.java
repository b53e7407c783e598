package jfuture.ruby.internals;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.backtrace.RubyStackTraceElement;
import org.jruby.runtime.backtrace.TraceType;

/** A thread's Java frames, all of them: a Ruby frame may take ten. */
public final class Stacks {
  /** Where the JVM cuts a stack trace off, by default. */
  private static final int TRACE_LIMIT = 1024;

  private Stacks() {}

  /** JMX has no limit, but it is slower, and does not know virtual threads. */
  @SuppressWarnings("deprecation") // Java 17 has only getId.
  public static StackTraceElement[] of(Thread thread) {
    StackTraceElement[] frames = thread.getStackTrace();
    ThreadInfo whole =
        isCutOff(frames)
            ? ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId(), Integer.MAX_VALUE)
            : null;
    return whole == null ? frames : whole.getStackTrace();
  }

  static boolean isCutOff(StackTraceElement[] frames) {
    return frames.length == TRACE_LIMIT;
  }

  /** May throw: JRuby reads another thread's frames without a lock. */
  static RubyStackTraceElement[] rubyFrames(ThreadContext target, StackTraceElement[] stack) {
    return TraceType.Gather.CALLER
        .getIntegratedBacktraceData(target, stack)
        .getBacktrace(target.runtime);
  }
}
