package jfuture.ruby.host;

import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import org.jruby.Ruby;
import org.jruby.RubyHash;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** What happens after a runtime's last {@code at_exit} handler. */
public final class Teardown {
  private final RubyHost host;
  private volatile @Nullable LongSupplier drainNanos;

  Teardown(RubyHost host) {
    this.host = host;
  }

  /**
   * Makes the exit wait for the named pools. The supplier is asked for the time limit only when the
   * exit begins.
   */
  public void drainFor(LongSupplier nanos) {
    drainNanos = nanos;
  }

  void run() {
    host.engine.beginExit();
    LongSupplier nanos = drainNanos;
    try {
      if (nanos != null) {
        new ExitDrain(host, nanos).run();
      }
    } catch (InterruptedException | RaiseException e) {
      host.reportUnhandled(e, null);
    } finally {
      closePools();
      host.registration.suspendForExit();
      // Only an embedded runtime has to end its workers. A standalone JRuby ends the process, and
      // all threads with it.
      if (!host.runtime.getInstanceConfig().isHardExit()) {
        endPoolsWithRuntime();
      }
    }
  }

  /**
   * This reports the failures that nothing has read. The error of the signal that began the exit
   * may still arrive, and must not cut the handler short. Ctrl-C may.
   */
  private void closePools() {
    Ruby runtime = host.runtime;
    ThreadContext context = runtime.getCurrentContext();
    IRubyObject errorInfo = context.getErrorInfo();
    RubyHash mask = RubyHash.newHash(runtime);
    mask.op_aset(context, runtime.getInterrupt(), runtime.newSymbol("immediate"));
    mask.op_aset(context, runtime.getSignalException(), runtime.newSymbol("never"));
    Block close =
        Blocks.of(
            context,
            (same, unused) -> {
              host.pools.close();
              return same.nil;
            });
    try {
      Blocks.call(context, runtime.getThread(), "handle_interrupt", close, mask);
    } catch (RaiseException late) {
      context.setErrorInfo(errorInfo);
      // The error may have come before the mask was in place. A second close changes nothing.
      host.pools.close();
    }
  }

  /**
   * Arranges for the pools to end at the very end of the runtime. After every handler and the EXIT
   * trap, JRuby kills and joins its Ruby Threads, but not the pools' workers. So this starts a Ruby
   * Thread that ends the pools when it is killed.
   */
  private void endPoolsWithRuntime() {
    ThreadContext context = host.runtime.getCurrentContext();
    Semaphore ready = new Semaphore(0);
    Block body = Blocks.of(context, (own, unused) -> awaitKill(ready));
    Blocks.call(context, context.runtime.getThread(), "new", body);
    // Wait until the Thread has begun. If it were killed before that, it would never end the pools.
    ready.acquireUninterruptibly();
  }

  private IRubyObject awaitKill(Semaphore ready) {
    try {
      try {
        ready.release();
        while (true) {
          host.park(Durations.FOREVER);
        }
      } finally {
        host.pools.end();
      }
    } catch (InterruptedException e) {
      return host.runtime.getNil();
    }
  }
}
