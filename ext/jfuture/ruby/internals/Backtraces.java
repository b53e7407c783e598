package jfuture.ruby.internals;

import java.util.Arrays;
import java.util.List;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;

/** Another thread's Ruby frames, for a person to read. Nothing is decided by them. */
public final class Backtraces {
  private Backtraces() {}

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
