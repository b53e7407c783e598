package jfuture.ruby;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jfuture.core.Draining;
import jfuture.core.Durations;
import jfuture.core.NamedLane;
import org.jruby.Ruby;
import org.jruby.RubyProc;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Lets the named pools finish at exit. JRuby runs a trap on a thread of its own, so the raise of
 * the very signal that began the exit may land here. Only a new Ctrl-C cuts the wait short.
 */
final class ExitDrain {
  private final Extension extension;
  private final ThreadContext context;
  private final RubyProc timeoutMillis;
  private final long start = System.nanoTime();
  private final Map<String, IRubyObject> replacedTraps = new HashMap<>();
  private volatile boolean abandoned;

  ExitDrain(Extension extension, RubyProc timeoutMillis) {
    this.extension = extension;
    this.context = extension.runtime.getCurrentContext();
    this.timeoutMillis = timeoutMillis;
  }

  void run() throws InterruptedException {
    IRubyObject errorInfo = context.getErrorInfo();
    while (true) {
      try {
        drain();
        return;
      } catch (RaiseException raised) {
        if (!isFromSignal(raised.getException())) {
          throw raised;
        }
        context.setErrorInfo(errorInfo);
      }
    }
  }

  private void drain() throws InterruptedException {
    long limit = Arguments.millisAsNanos(timeoutMillis.call(context), "drain_timeout_millis");
    List<NamedLane> lanes = extension.registry.all();
    if (Draining.areIdle(lanes)) {
      return;
    }
    // An embedded runtime does not own the process's signals.
    if (extension.runtime.getInstanceConfig().isHardExit()) {
      trap("INT", () -> abandoned = true);
      trap("TERM", () -> {});
    }
    long left = Durations.left(limit, start);
    if (!Draining.untilIdle(extension.engine, lanes, left, () -> abandoned)) {
      String cause = abandoned ? "interrupted" : "drain_timeout_millis is over";
      extension
          .runtime
          .getInstanceConfig()
          .getError()
          .println("j_future: exiting with unfinished work: " + cause);
    }
    replacedTraps.forEach((name, handler) -> callTrap(Block.NULL_BLOCK, string(name), handler));
  }

  private void trap(String name, Runnable action) {
    Block handler =
        Blocks.of(
            context,
            (current, unused) -> {
              action.run();
              return current.nil;
            });
    replacedTraps.computeIfAbsent(name, unused -> callTrap(handler, string(name)));
  }

  private IRubyObject callTrap(Block handler, IRubyObject... args) {
    return Blocks.call(context, extension.runtime.getModule("Signal"), "trap", handler, args);
  }

  private IRubyObject string(String text) {
    return extension.runtime.newString(text);
  }

  private boolean isFromSignal(IRubyObject error) {
    Ruby runtime = extension.runtime;
    return runtime.getSignalException().isInstance(error)
        || runtime.getSystemExit().isInstance(error);
  }
}
