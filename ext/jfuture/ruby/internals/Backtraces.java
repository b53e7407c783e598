package jfuture.ruby.internals;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;

/** Gets Ruby backtraces for people to read. The gem decides nothing by them. */
public final class Backtraces {
  /** The class name that JRuby itself gives to a Ruby frame in a Java stack trace. */
  private static final String RUBY_FRAME = "RUBY";

  private Backtraces() {}

  /**
   * Replaces the backtrace of one of the gem's timeouts or refusals with that of its first reader.
   * The original frames, which may be those of the timers' thread, mean nothing to the application.
   */
  public static void takeOver(ThreadContext reader, Throwable error) {
    if (!(error instanceof TimeoutException || error instanceof RejectedExecutionException)) {
      return;
    }
    StackTraceElement[] own = error.getStackTrace();
    if (own.length > 0 && own[0].getClassName().startsWith("jfuture.")) {
      error.setStackTrace(
          Arrays.stream(Stacks.rubyFrames(reader, Thread.currentThread().getStackTrace()))
              .map(
                  at ->
                      new StackTraceElement(
                          RUBY_FRAME, at.getMethodName(), at.getFileName(), at.getLineNumber()))
              .toArray(StackTraceElement[]::new));
    }
  }

  /** Empty if the thread has ended, or has moved on while it was read. */
  public static List<String> top(RubyThread thread, int count) {
    ThreadContext context = thread.getContext();
    Thread carrier = thread.getNativeThread();
    if (context == null || carrier == null) {
      return List.of();
    }
    try {
      return Arrays.stream(Stacks.rubyFrames(context, carrier.getStackTrace()))
          .limit(count)
          .map(
              frame ->
                  frame.getFileName()
                      + ":"
                      + frame.getLineNumber()
                      + ":in '"
                      + frame.getMethodName()
                      + "'")
          .toList();
    } catch (RuntimeException threadMovedOn) {
      return List.of();
    }
  }
}
