package jfuture.ruby.proxy;

import java.util.Objects;
import java.util.concurrent.TimeoutException;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.waiting.Waits;
import jfuture.ruby.host.RubyHost;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Waits for a cell on behalf of Ruby code, and gives its value or raises its error. */
public final class Awaiting {
  /** Pass this as the timeout to use the cell's own access timeout. */
  public static final long OWN_TIMEOUT = -1;

  /** A call into the core that may wait. */
  public interface Blocking<T> {
    T call(Waits waits) throws TimeoutException, InterruptedException;
  }

  private Awaiting() {}

  public static IRubyObject value(
      ThreadContext context, Cell<IRubyObject> cell, long timeoutNanos) {
    settle(context, cell, timeoutNanos);
    RubyHost host = RubyHost.of(cell);
    host.requests.noteWait();
    IRubyObject value = cell.value();
    if (value == null) {
      Throwable failure = Objects.requireNonNull(cell.failure()).read();
      host.requests.noteRaised(failure);
      Throwable error = host.errors.translate(failure);
      if (error instanceof RaiseException raised
          && host.errors.isCancellation(raised.getException())) {
        host.cleanUpDetector.noteRead(context.getThread(), error, host.engine.thread().isEnding());
      }
      throw host.errors.raise(context, error);
    }
    return value;
  }

  /**
   * Waits for the future and says whether it has failed. That does not count as reading the
   * failure.
   */
  static boolean hasFailed(ThreadContext context, FutureProxy future) {
    Cell<IRubyObject> cell = future.cell(RubyHost.of(context.runtime).engine);
    settle(context, cell, OWN_TIMEOUT);
    return cell.failure() != null;
  }

  private static void settle(ThreadContext context, Cell<IRubyObject> cell, long timeoutNanos) {
    if (!cell.isDone()) {
      long limit = timeoutNanos == OWN_TIMEOUT ? cell.accessTimeoutNanos() : timeoutNanos;
      waiting(context, waits -> waits.until(cell, limit));
    }
    cell.environment.ordering.acquire(cell);
  }

  public static <T> T waiting(ThreadContext context, Blocking<T> call) {
    RubyHost host = RubyHost.of(context.runtime);
    // JRuby keeps the flags for a call's keywords on the thread. Put them aside, because the wait
    // may run other Ruby code, which must neither see nor change them.
    int callInfo = ThreadContext.resetCallInfo(context);
    try {
      T result = call.call(host.pools.waits);
      context.callInfo = callInfo;
      host.requests.noteWait();
      return result;
    } catch (TimeoutException | InterruptedException | CoreError e) {
      throw host.errors.raise(context, e);
    }
  }
}
