package jfuture.ruby;

import java.util.concurrent.Semaphore;
import jfuture.core.Durations;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Ends the engine when an embedded runtime ends. JRuby's last act, after every handler and the EXIT
 * trap, is to kill and join its Threads; it passes over workers. So a Thread stands in for them.
 */
final class Teardown {
  private Teardown() {}

  /** Call from the last exit handler. */
  static void watch(Extension extension) {
    // Otherwise the process is about to end, which stops every worker.
    if (extension.runtime.getInstanceConfig().isHardExit()) {
      return;
    }
    ThreadContext context = extension.runtime.getCurrentContext();
    Semaphore ready = new Semaphore(0);
    Block body = Blocks.of(context, (own, unused) -> awaitKill(extension, ready));
    Blocks.call(context, context.runtime.getThread(), "new", body);
    // A Thread that is killed before it has begun runs nothing.
    ready.acquireUninterruptibly();
  }

  private static IRubyObject awaitKill(Extension extension, Semaphore ready) {
    try {
      try {
        ready.release();
        while (true) {
          extension.host.park(Durations.FOREVER);
        }
      } finally {
        extension.host.pools.end();
      }
    } catch (InterruptedException e) {
      return extension.runtime.getNil();
    }
  }
}
