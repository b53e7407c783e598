package jfuture.ruby;

import java.util.Arrays;
import java.util.List;

/** What a thread's stack says that it is doing, as far as interrupting it goes. */
enum Activity {
  /** Computing, or in a wait that must be left alone. */
  BUSY,
  RUBY_WAIT,
  /** A Ruby wait that takes or gives an item when it succeeds. */
  QUEUE_WAIT,
  /** The wait of a Mutex, a Monitor or a require for its lock. */
  LOCK_WAIT,
  JAVA_WAIT;

  private static final String RUBY_THREAD = "org.jruby.RubyThread";
  private static final List<String> BELOW_RUBY_CODE =
      List.of("java.", "jdk.", "sun.", "jnr.", "com.kenai.", "org.jruby.");
  private static final List<String> PARKS =
      List.of(
          "java.util.concurrent.locks.LockSupport.park",
          "java.lang.Object.wait",
          "java.lang.Thread.sleep");
  private static final List<String> QUEUES =
      List.of("org.jruby.ext.thread.Queue", "org.jruby.ext.thread.SizedQueue");

  static Activity of(StackTraceElement[] frames) {
    boolean parked = false;
    boolean inQueue = false;
    boolean inChannel = false;
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      // A wait for a future notices the cancellation by itself.
      if (type.startsWith("jfuture.") || keepsInterruptForLater(frame)) {
        return BUSY;
      }
      if (type.startsWith(RUBY_THREAD)) {
        if (inQueue || takesLock(frames)) {
          return !parked ? BUSY : inQueue ? QUEUE_WAIT : LOCK_WAIT;
        }
        return parked || isSystemCall(frames[0]) ? RUBY_WAIT : BUSY;
      }
      if (type.startsWith("org.jruby.ir.") || !startsWithAny(type, BELOW_RUBY_CODE)) {
        break;
      }
      parked |= startsWithAny(type + "." + frame.getMethodName(), PARKS);
      inQueue |= startsWithAny(type, QUEUES);
      inChannel |= type.startsWith("sun.nio.ch.");
    }
    // Java I/O, which parks a virtual thread, is left alone: an interrupt would close its channel.
    return parked && !inQueue && !inChannel ? JAVA_WAIT : BUSY;
  }

  private static boolean startsWithAny(String name, List<String> prefixes) {
    return prefixes.stream().anyMatch(name::startsWith);
  }

  private static boolean isSystemCall(StackTraceElement top) {
    return top.isNativeMethod()
        && !startsWithAny(top.getClassName(), List.of("java.lang.", "jdk."));
  }

  private static boolean takesLock(StackTraceElement[] frames) {
    return Arrays.stream(frames)
        .anyMatch(
            frame ->
                frame.getClassName().equals(RUBY_THREAD)
                    && frame.getMethodName().equals("lockInterruptibly"));
  }

  /** Such a wait goes on, and the flag that it leaves set would hit whatever comes next. */
  private static boolean keepsInterruptForLater(StackTraceElement frame) {
    String method = frame.getMethodName();
    return frame.getClassName().startsWith("java.util.concurrent.")
        && (method.equals("lock") || method.equals("join") || method.endsWith("Uninterruptibly"));
  }
}
