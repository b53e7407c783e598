package jfuture.ruby;

import java.util.List;
import java.util.Objects;
import jfuture.core.Body;
import jfuture.core.DeferredTask;
import jfuture.core.Task;
import org.jruby.RubyBoolean;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.new, and the ways to read or cancel one future. */
final class FutureFunctions {
  private static final List<String> NEW_OPTIONS = StartOptions.namesAnd("arg");
  private static final List<String> AWAIT_OPTIONS = List.of("timeout_millis");

  private final Extension extension;

  private FutureFunctions(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    FutureFunctions functions = new FutureFunctions(extension);
    Definitions.methodsOf(extension.futureClass)
        .define("initialize", 0, 1, functions::initialize)
        .define("is_done?", 0, 0, functions::isDone);
    Definitions.functionsOf(extension.futureClass)
        .define("await", 1, 2, functions::await)
        .define("cancel", 1, 1, functions::cancel)
        .define("cancelled?", 0, 0, functions::isCancelled)
        .define("check_cancelled!", 0, 0, functions::checkCancelled)
        .define("on_unhandled_error", 0, 0, functions::onUnhandledError);
  }

  private IRubyObject initialize(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    FutureProxy future = (FutureProxy) self;
    if (future.isInitialized()) {
      throw context.runtime.newTypeError("already initialized JFuture");
    }
    Options options = Options.after(0, args, NEW_OPTIONS);
    Arguments.requireBlock(context, block, "JFuture.new");
    StartOptions start = StartOptions.of(extension, options);
    Body<IRubyObject, IRubyObject> body =
        BlockBody.of(context, extension, block, options, BlockBody::asItIs);
    IRubyObject arg = Objects.requireNonNullElse(options.get("arg"), context.nil);
    Task<IRubyObject, IRubyObject> task =
        DeferredTask.of(start.lane(), body, arg, start.lazy(), start.delayNanos());
    start.applyTo(task, extension.engine.context());
    future.initialize(task);
    extension.errors.submitting(context, task::submit);
    return context.nil;
  }

  private IRubyObject isDone(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(context, ((FutureProxy) self).isDone());
  }

  private IRubyObject await(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    long timeout =
        Options.after(1, args, AWAIT_OPTIONS).optionalNanos("timeout_millis", Awaiting.OWN_TIMEOUT);
    return args[0] instanceof FutureProxy future ? future.read(context, timeout) : args[0];
  }

  private IRubyObject cancel(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(context, extension.cellOf(args[0]).cancel("by JFuture.cancel"));
  }

  private IRubyObject isCancelled(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(context, extension.engine.thread().isCancelled());
  }

  private IRubyObject checkCancelled(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    if (extension.engine.thread().isCancelled()) {
      throw extension.errors.raise(
          context, extension.errors.cancellation("the block's future has ended"));
    }
    return context.nil;
  }

  private IRubyObject onUnhandledError(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Arguments.requireBlock(context, block, "JFuture.on_unhandled_error");
    extension.host.reports.onUnhandledError(Blocks.toProc(context, block));
    return context.nil;
  }
}
