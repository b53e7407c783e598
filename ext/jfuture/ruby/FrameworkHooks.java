package jfuture.ruby;

import jfuture.core.Draining;
import jfuture.core.Engine;
import jfuture.core.Nullable;
import org.jruby.RubyBoolean;
import org.jruby.RubyProc;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions that the Railtie and the testing mode need beyond the public hooks. */
final class FrameworkHooks {
  private final Extension extension;
  private volatile @Nullable RubyProc drainTimeout;

  private FrameworkHooks(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    FrameworkHooks hooks = new FrameworkHooks(extension);
    Definitions.functionsOf(extension.natives)
        .define("set_inline", 2, 2, hooks::setInline)
        .define("inline", 0, 0, hooks::inline)
        .define("borrowed_thread?", 0, 0, hooks::isBorrowedThread)
        .define("propagate_innermost", 1, 1, hooks::propagateInnermost)
        .define("around_long_waits", 0, 0, hooks::aroundLongWaits)
        .define("refuse_nested_work_if", 0, 0, hooks::refuseNestedWorkIf)
        .define("drain_at_exit", 0, 0, hooks::drainAtExit);
    ExitHook.install(extension.runtime, hooks::exit);
  }

  private IRubyObject setInline(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    extension.inlineMode.set(args[0].asJavaString(), args[1].isTrue());
    return context.nil;
  }

  private IRubyObject inline(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.inlineMode.during(extension.engine, () -> block.yieldSpecific(context));
  }

  private IRubyObject isBorrowedThread(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(context, extension.engine.strand().isBorrowed());
  }

  private IRubyObject propagateInnermost(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    extension.propagation.setInnermost(args[0], Blocks.toProc(context, block));
    return context.nil;
  }

  private IRubyObject aroundLongWaits(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    extension.host.aroundLongWaits(Blocks.toProc(context, block));
    return context.nil;
  }

  private IRubyObject refuseNestedWorkIf(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    extension.host.objectToNestedWork(Blocks.toProc(context, block));
    return context.nil;
  }

  /** The block gives the timeout in milliseconds, and is asked at exit. */
  private IRubyObject drainAtExit(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    drainTimeout = Blocks.toProc(context, block);
    return context.nil;
  }

  private void exit() {
    Engine engine = extension.engine;
    RubyProc timeout = drainTimeout;
    try {
      if (timeout != null) {
        IRubyObject millis = timeout.call(extension.runtime.getCurrentContext());
        Draining.untilIdle(
            engine,
            engine.registry().all(),
            Arguments.millisAsNanos(millis, "drain_timeout_millis"));
      }
    } catch (InterruptedException | RaiseException e) {
      extension.host.reportUnhandled(e);
    } finally {
      engine.close();
      extension.host.adoptions.suspendForExit();
      Teardown.watch(extension);
    }
  }
}
