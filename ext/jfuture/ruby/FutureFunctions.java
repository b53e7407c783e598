package jfuture.ruby;

import java.util.List;
import java.util.Objects;
import jfuture.core.Body;
import jfuture.core.Callback;
import jfuture.core.Cell;
import jfuture.core.Durations;
import jfuture.core.Lane;
import jfuture.core.Task;
import org.jruby.RubyBoolean;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.new, the two methods of a future, and the functions that read futures. */
final class FutureFunctions {
  private static final List<String> NEW_OPTIONS =
      List.of("executor", "access_timeout_millis", "arg");
  private static final List<String> CALLBACK_OPTIONS = List.of("executor", "access_timeout_millis");
  private static final List<String> AWAIT_OPTIONS = List.of("timeout_millis");

  private final Extension extension;

  private FutureFunctions(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    FutureFunctions functions = new FutureFunctions(extension);
    Definitions.methodsOf(extension.futureClass)
        .define("initialize", 0, 1, functions::initialize)
        .define("is_done?", 0, 0, functions::isDone)
        .define("on_complete", 0, 1, functions::onComplete);
    Definitions.functionsOf(extension.futureClass)
        .define("await", 1, 2, functions::await)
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
    long accessTimeout = options.optionalNanos("access_timeout_millis", Durations.FOREVER);
    Lane lane = extension.lane(options.get("executor"));
    IRubyObject arg = Objects.requireNonNullElse(options.get("arg"), context.nil);
    Cell<IRubyObject> task =
        Task.submit(lane, new BlockBody<>(context, extension, block, BlockBody::asItIs), arg);
    task.limitAccess(accessTimeout);
    future.initialize(task);
    return context.nil;
  }

  private IRubyObject isDone(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(context, ((FutureProxy) self).isDone());
  }

  private IRubyObject onComplete(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(0, args, CALLBACK_OPTIONS);
    Arguments.requireBlock(context, block, "on_complete");
    long accessTimeout = options.optionalNanos("access_timeout_millis", Durations.FOREVER);
    Lane lane = extension.lane(options.get("executor"));
    Body<Cell<IRubyObject>, IRubyObject> body =
        new BlockBody<>(context, extension, block, FutureFunctions::valueOrFailedFuture);
    Cell<IRubyObject> callback = Callback.onComplete(extension.cellOf(self), lane, body);
    callback.limitAccess(accessTimeout);
    return extension.proxy(callback);
  }

  private static IRubyObject valueOrFailedFuture(Extension extension, Cell<IRubyObject> source) {
    IRubyObject value = source.value();
    return value != null ? value : extension.proxy(source);
  }

  private IRubyObject await(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    long timeout =
        Options.after(1, args, AWAIT_OPTIONS).optionalNanos("timeout_millis", Reading.OWN_TIMEOUT);
    return args[0] instanceof FutureProxy future ? future.read(context, timeout) : args[0];
  }

  private IRubyObject onUnhandledError(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Arguments.requireBlock(context, block, "JFuture.on_unhandled_error");
    extension.host.onUnhandledError(context.runtime.newProc(Block.Type.PROC, block));
    return context.nil;
  }
}
