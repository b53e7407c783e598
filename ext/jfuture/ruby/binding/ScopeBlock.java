package jfuture.ruby.binding;

import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.scope.Scope;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Errors;
import org.jruby.exceptions.Unrescuable;
import org.jruby.ir.runtime.IRBreakJump;
import org.jruby.ir.runtime.IRReturnJump;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The block of a JFuture.scope, which runs on its caller. */
public final class ScopeBlock {
  private static final List<String> OPTIONS = List.of("deadline_millis", "interruptible");

  private final Extension extension;
  private final ThreadContext context;
  private final ThreadState thread;
  private final Scope scope;
  private @Nullable Cell<IRubyObject> result;

  /**
   * The break, return or kill that has left the block. It is thrown again once the scope has
   * closed.
   */
  private @Nullable Throwable jump;

  private ScopeBlock(Extension extension, Call call, boolean interruptible) {
    this.extension = extension;
    this.context = call.context();
    this.thread = extension.engine.thread();
    this.scope = new Scope(extension.host.pools, interruptible, Blocks.source(call.block()));
  }

  public static IRubyObject run(Extension extension, Call call) {
    Options options = Options.after(0, call, OPTIONS);
    call.requireBlock("JFuture.scope");
    long deadline = options.limit("deadline_millis");
    boolean interruptible = options.flag("interruptible", false);
    return new ScopeBlock(extension, call, interruptible)
        .run(call.block(), deadline, interruptible);
  }

  private IRubyObject run(Block block, long deadlineNanos, boolean interruptible) {
    boolean blockInterruptible = interruptible || thread.isInterruptible();
    scope.runBlock(thread, deadlineNanos, () -> runBlock(block, blockInterruptible));
    Throwable cause = Awaiting.waiting(context, waits -> scope.join()).orElse(null);
    if (jump != null && (cause == null || !isOrderly(jump))) {
      throw Errors.rethrow(jump);
    }
    if (cause != null) {
      throw extension.errors.raise(context, cause);
    }
    if (result == null) {
      throw extension.errors.cancellation("its pool was stopped");
    }
    return Awaiting.value(context, result, Awaiting.OWN_TIMEOUT);
  }

  private void runBlock(Block block, boolean interruptible) {
    try {
      IRubyObject value =
          interruptible
              ? extension.host.interruptibly(context, thread, () -> block.yieldSpecific(context))
              : block.yieldSpecific(context);
      result =
          value instanceof FutureProxy future
              ? scope.adoptResult(future.cell(extension.engine))
              : Cell.fulfilled(extension.engine, value);
    } catch (Throwable thrown) {
      if (thrown instanceof Unrescuable) {
        jump = thrown;
      }
      if (!isOrderly(thrown)) {
        scope.abort(thrown);
      }
    }
  }

  /**
   * Whether the block was left by break or return. Those count as its normal end, so the scope's
   * futures are not cancelled.
   */
  private static boolean isOrderly(Throwable thrown) {
    return thrown instanceof IRBreakJump || thrown instanceof IRReturnJump;
  }
}
