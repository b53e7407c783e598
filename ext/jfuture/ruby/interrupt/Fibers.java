package jfuture.ruby.interrupt;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.JrubyFields;
import org.jruby.RubyThread;
import org.jruby.internal.runtime.ThreadService;

/** Finds the Fiber that a thread has handed control to. Each Fiber is a Java thread of its own. */
final class Fibers {

  private Fibers() {}

  /**
   * The Fiber that this thread has resumed, if that Fiber is now blocked. It is null while the
   * Fiber is computing, or control is passing between Fibers.
   */
  @SuppressWarnings("ReferenceEquality")
  static @Nullable RubyThread runningFor(RubyThread resumer) {
    ThreadService service = resumer.getRuntime().getThreadService();
    var threads = (Map<?, ?>) Objects.requireNonNull(JrubyFields.THREADS.read(service));
    RubyThread owner = resumer.getFiberCurrentThread();
    return Arrays.stream(threads.values().toArray())
        .map(RubyThread.class::cast)
        .filter(fiber -> fiber != resumer && fiber != owner)
        .filter(fiber -> fiber.getFiberCurrentThread() == owner && isBlockedInOwnCode(fiber))
        .findFirst()
        .orElse(null);
  }

  private static boolean isBlockedInOwnCode(RubyThread fiber) {
    Thread thread = fiber.getNativeThread();
    WaitKind kind = thread == null ? WaitKind.BUSY : WaitKind.of(thread.getStackTrace());
    return kind != WaitKind.BUSY && kind != WaitKind.FIBER_WAIT;
  }
}
