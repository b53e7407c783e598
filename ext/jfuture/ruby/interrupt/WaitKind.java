package jfuture.ruby.interrupt;

import java.util.Arrays;
import java.util.List;

/** What a thread's stack says that it is doing, as far as interrupting it goes. */
enum WaitKind {
  /** Computing, or in a wait that must be left alone. */
  BUSY,
  RUBY_WAIT,
  /** A wait to pop from or push to a Ruby Queue. It has moved an item if it succeeds. */
  QUEUE_WAIT,
  /** The wait of a Mutex, a Monitor or a require for its lock. */
  LOCK_WAIT,
  /** The thread has resumed a Fiber, and is waiting for that to yield. */
  FIBER_WAIT,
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
  private static final List<String> LOCKS = List.of(RUBY_THREAD + ".lockInterruptibly");
  private static final List<String> FIBERS = List.of("org.jruby.ext.fiber.FiberQueue");

  /**
   * Java I/O parks a virtual thread like any other wait. It must not be interrupted, because that
   * would close a channel which other threads may share.
   */
  private static final List<String> CHANNELS = List.of("sun.nio.ch.");

  static WaitKind of(StackTraceElement[] frames) {
    int depth = 0;
    while (depth < frames.length && isPlumbing(frames[depth].getClassName())) {
      depth++;
    }
    List<StackTraceElement> top = Arrays.asList(frames).subList(0, depth);
    String caller = depth < frames.length ? frames[depth].getClassName() : "";
    // A wait for a future notices the cancellation by itself.
    if (caller.startsWith("jfuture.") || top.stream().anyMatch(WaitKind::keepsInterruptForLater)) {
      return BUSY;
    }
    if (caller.startsWith(RUBY_THREAD)) {
      return ofRubyWait(top, frames);
    }
    return has(top, PARKS) && !has(top, QUEUES) && !has(top, CHANNELS) ? JAVA_WAIT : BUSY;
  }

  private static WaitKind ofRubyWait(List<StackTraceElement> top, StackTraceElement[] frames) {
    if (!has(top, PARKS)) {
      return isSystemCall(frames[0]) ? RUBY_WAIT : BUSY;
    }
    if (has(top, FIBERS)) {
      return FIBER_WAIT;
    }
    if (has(top, QUEUES)) {
      return QUEUE_WAIT;
    }
    return has(Arrays.asList(frames), LOCKS) ? LOCK_WAIT : RUBY_WAIT;
  }

  private static boolean isPlumbing(String type) {
    return startsWithAny(type, BELOW_RUBY_CODE)
        && !type.startsWith(RUBY_THREAD)
        && !type.startsWith("org.jruby.ir.");
  }

  private static boolean has(List<StackTraceElement> frames, List<String> methods) {
    return frames.stream()
        .anyMatch(
            frame -> startsWithAny(frame.getClassName() + "." + frame.getMethodName(), methods));
  }

  private static boolean startsWithAny(String name, List<String> prefixes) {
    return prefixes.stream().anyMatch(name::startsWith);
  }

  private static boolean isSystemCall(StackTraceElement top) {
    return top.isNativeMethod()
        && !startsWithAny(top.getClassName(), List.of("java.lang.", "jdk."));
  }

  /**
   * Whether the frame is a Java wait that ignores interrupts. An interrupt would not end it, and
   * would then hit whatever the thread does next.
   */
  private static boolean keepsInterruptForLater(StackTraceElement frame) {
    String method = frame.getMethodName();
    return frame.getClassName().startsWith("java.util.concurrent.")
        && (method.equals("lock") || method.equals("join") || method.endsWith("Uninterruptibly"));
  }
}
