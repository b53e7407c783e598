package jfuture.ruby.host;

import java.io.PrintStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import jfuture.core.lane.Draining;
import jfuture.core.lane.NamedLane;
import jfuture.core.util.Durations;
import jfuture.ruby.support.Blocks;
import org.jruby.Ruby;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Lets the named pools finish their work at exit. JRuby runs a trap on a thread of its own, so the
 * error of the very signal that began the exit may still arrive during this wait, and is ignored.
 * Only a new Ctrl-C cuts the wait short.
 */
final class ExitDrain {
  private final RubyHost host;
  private final ThreadContext context;
  private final LongSupplier timeoutNanos;
  private final long start = System.nanoTime();
  private final Map<String, IRubyObject> replacedTraps = new HashMap<>();
  private volatile boolean abandoned;

  ExitDrain(RubyHost host, LongSupplier timeoutNanos) {
    this.host = host;
    this.context = host.runtime.getCurrentContext();
    this.timeoutNanos = timeoutNanos;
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
    long limit = timeoutNanos.getAsLong();
    List<NamedLane> lanes = host.pools.registry.all();
    if (Draining.areIdle(lanes)) {
      return;
    }
    // Set traps only in a standalone JRuby. An embedded runtime does not own the process's signals.
    if (host.runtime.getInstanceConfig().isHardExit()) {
      trap("INT", () -> abandoned = true);
      trap("TERM", () -> {});
    }
    long left = Durations.left(limit, start);
    if (!Draining.untilIdle(host.engine, lanes, left, () -> abandoned)) {
      String cause = abandoned ? "interrupted" : "drain_timeout_millis is over";
      PrintStream stderr = host.runtime.getInstanceConfig().getError();
      stderr.println("j_future: exiting with unfinished work: " + cause);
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
    return Blocks.call(context, host.runtime.getModule("Signal"), "trap", handler, args);
  }

  private IRubyObject string(String text) {
    return host.runtime.newString(text);
  }

  private boolean isFromSignal(IRubyObject error) {
    Ruby runtime = host.runtime;
    return runtime.getSignalException().isInstance(error)
        || runtime.getSystemExit().isInstance(error);
  }
}
