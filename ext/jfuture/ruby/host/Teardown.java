package jfuture.ruby.host;

import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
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

  /** Lets the named pools finish first, for as long as the supplier says by then. */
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
      host.pools.close();
      host.registration.suspendForExit();
      // Otherwise the process is about to end, which stops every worker.
      if (!host.runtime.getInstanceConfig().isHardExit()) {
        endPoolsWithRuntime();
      }
    }
  }

  /**
   * JRuby's last act, after every handler and the EXIT trap, is to kill and join its Threads; it
   * passes over workers. So a Thread stands in for them.
   */
  private void endPoolsWithRuntime() {
    ThreadContext context = host.runtime.getCurrentContext();
    Semaphore ready = new Semaphore(0);
    Block body = Blocks.of(context, (own, unused) -> awaitKill(ready));
    Blocks.call(context, context.runtime.getThread(), "new", body);
    // A Thread that is killed before it has begun runs nothing.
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
