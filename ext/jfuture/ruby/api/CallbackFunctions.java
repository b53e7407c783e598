package jfuture.ruby.api;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.compose.Callback;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.task.Lane;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.BlockBody;
import jfuture.ruby.binding.ErrorMatcher;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyHash;
import org.jruby.runtime.builtin.IRubyObject;

/** on_complete, JFuture.on_success and JFuture.recover. */
record CallbackFunctions(Extension extension) {
  private static final List<String> OPTIONS =
      List.of("executor", "access_timeout_millis", "detached");

  void define(Definitions methods, Definitions functions) {
    methods.define("on_complete", 0, 1, this::onComplete);
    functions
        .define("on_success", 1, 2, this::onSuccess)
        .define("recover", 1, Definitions.MANY, this::recover);
  }

  private IRubyObject onComplete(Call call) {
    Options options = Options.after(0, call, OPTIONS);
    call.requireBlock("on_complete");
    return attach(call, call.self(), options, this::valueOrFailedFuture, null);
  }

  private IRubyObject onSuccess(Call call) {
    Options options = Options.after(1, call, OPTIONS);
    call.requireBlock("JFuture.on_success");
    return attach(
        call, call.arg(0), options, this::valueOrFailedFuture, source -> source.value() != null);
  }

  private IRubyObject recover(Call call) {
    IRubyObject[] args = call.args();
    int last = args.length - 1;
    int positional = last > 0 && args[last] instanceof RubyHash ? last : args.length;
    Options options = Options.after(positional, call, OPTIONS);
    Predicate<Throwable> rescues =
        ErrorMatcher.of(
            extension.errors, "the class to recover from", Arrays.copyOfRange(args, 1, positional));
    call.requireBlock("JFuture.recover");
    Predicate<Cell<IRubyObject>> wanted =
        source -> {
          Failure failure = source.failure();
          return failure != null && rescues.test(failure.peek());
        };
    return attach(call, call.arg(0), options, this::error, wanted);
  }

  private IRubyObject attach(
      Call call,
      IRubyObject source,
      Options options,
      Function<Cell<IRubyObject>, IRubyObject> argument,
      @Nullable Predicate<Cell<IRubyObject>> wanted) {
    long accessTimeout = options.limit("access_timeout_millis");
    Lane lane = extension.laneForWork(options);
    Context creators = extension.creators(call.context(), options);
    Body<Cell<IRubyObject>, IRubyObject> body =
        BlockBody.once(creators, call, extension, options, argument);
    Callback<IRubyObject, IRubyObject> callback =
        wanted == null ? new Callback<>(lane, body) : Callback.onlyIf(wanted, lane, body);
    callback.limitAccess(accessTimeout);
    IRubyObject future = extension.newFuture(callback, creators);
    callback.attachTo(extension.cellOf(source));
    return future;
  }

  private IRubyObject valueOrFailedFuture(Cell<IRubyObject> source) {
    IRubyObject value = source.value();
    return value != null ? value : extension.proxy(source);
  }

  private IRubyObject error(Cell<IRubyObject> source) {
    return extension.errors.toRuby(Objects.requireNonNull(source.failure()).read());
  }
}
