package jfuture.ruby.internals;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;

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
}
