package jfuture.ruby;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import jfuture.core.Body;
import jfuture.core.Callback;
import jfuture.core.Cell;
import jfuture.core.Durations;
import jfuture.core.Failure;
import jfuture.core.Lane;
import jfuture.core.Nullable;
import org.jruby.RubyHash;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** on_complete, JFuture.on_success and JFuture.recover. */
final class CallbackFunctions {
  private static final List<String> OPTIONS = List.of("executor", "access_timeout_millis");

  private final Extension extension;

  private CallbackFunctions(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    CallbackFunctions functions = new CallbackFunctions(extension);
    Definitions.methodsOf(extension.futureClass).define("on_complete", 0, 1, functions::onComplete);
    Definitions.functionsOf(extension.futureClass)
        .define("on_success", 1, 2, functions::onSuccess)
        .define("recover", 1, Definitions.MANY, functions::recover);
  }

  private IRubyObject onComplete(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(0, args, OPTIONS);
    Arguments.requireBlock(context, block, "on_complete");
    return attach(context, self, options, block, CallbackFunctions::valueOrFailedFuture, null);
  }

  private IRubyObject onSuccess(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(1, args, OPTIONS);
    Arguments.requireBlock(context, block, "JFuture.on_success");
    return attach(
        context,
        args[0],
        options,
        block,
        CallbackFunctions::valueOrFailedFuture,
        source -> source.value() != null);
  }

  private IRubyObject recover(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    int positional =
        args.length > 1 && args[args.length - 1] instanceof RubyHash
            ? args.length - 1
            : args.length;
    Options options = Options.after(positional, args, OPTIONS);
    Predicate<Throwable> rescues =
        ErrorMatcher.of(
            extension.errors, "the class to recover from", Arrays.copyOfRange(args, 1, positional));
    Arguments.requireBlock(context, block, "JFuture.recover");
    Predicate<Cell<IRubyObject>> wanted =
        source -> {
          Failure failure = source.failure();
          return failure != null && rescues.test(failure.peek());
        };
    return attach(context, args[0], options, block, CallbackFunctions::error, wanted);
  }

  private IRubyObject attach(
      ThreadContext context,
      IRubyObject source,
      Options options,
      Block block,
      BlockBody.Argument<Cell<IRubyObject>> argument,
      @Nullable Predicate<Cell<IRubyObject>> wanted) {
    long accessTimeout = options.optionalNanos("access_timeout_millis", Durations.FOREVER);
    Lane lane = extension.laneForWork(options);
    Body<Cell<IRubyObject>, IRubyObject> body =
        BlockBody.of(context, extension, block, options, argument);
    Callback<IRubyObject, IRubyObject> callback =
        wanted == null ? new Callback<>(lane, body) : Callback.onlyIf(wanted, lane, body);
    callback.limitAccess(accessTimeout);
    IRubyObject future = extension.newFuture(callback);
    callback.attachTo(extension.cellOf(source));
    return future;
  }

  private static IRubyObject valueOrFailedFuture(Extension extension, Cell<IRubyObject> source) {
    IRubyObject value = source.value();
    return value != null ? value : extension.proxy(source);
  }

  private static IRubyObject error(Extension extension, Cell<IRubyObject> source) {
    return extension.errors.toRuby(Objects.requireNonNull(source.failure()).read());
  }
}
