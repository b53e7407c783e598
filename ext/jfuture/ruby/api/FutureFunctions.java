package jfuture.ruby.api;

import java.util.List;
import java.util.Objects;
import jfuture.core.cell.Cell;
import jfuture.core.compose.DeferredTask;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.ruby.binding.BlockBody;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.binding.ScopeBlock;
import jfuture.ruby.binding.StartOptions;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.new and scope, and the ways to read or cancel one future. */
record FutureFunctions(Extension extension) {
  private static final List<String> NEW_OPTIONS = StartOptions.namesAnd("arg");
  private static final List<String> AWAIT_OPTIONS = List.of("timeout_millis");

  void define(Definitions methods, Definitions functions) {
    methods
        .action("initialize", 0, 1, this::initialize)
        .question("is_done?", 0, 0, call -> ((FutureProxy) call.self()).isDone());
    functions
        .define("await", 1, 2, this::await)
        .define("scope", 0, 1, call -> ScopeBlock.run(extension, call))
        .question("cancel", 1, 1, this::cancel)
        .question("cancelled?", 0, 0, call -> extension.engine.thread().isCancelled())
        .action("check_cancelled!", 0, 0, this::checkCancelled)
        .action("on_unhandled_error", 0, 0, this::onUnhandledError);
  }

  private void initialize(Call call) {
    FutureProxy future = (FutureProxy) call.self();
    if (future.isInitialized()) {
      throw call.context().runtime.newTypeError("already initialized JFuture");
    }
    Options options = Options.after(0, call, NEW_OPTIONS);
    call.requireBlock("JFuture.new");
    StartOptions start = StartOptions.of(extension, options);
    Context creators = extension.creators(call.context(), options);
    Body<IRubyObject, IRubyObject> body =
        BlockBody.once(creators, call, extension, options, input -> input);
    IRubyObject arg = Objects.requireNonNullElse(options.get("arg"), call.context().nil);
    var task = DeferredTask.of(start.lane(), body, arg, start.lazy(), start.delayNanos());
    start.applyTo(task, creators);
    future.initialize(task);
    extension.host.requests.noteBirth(future, task, start.lazy());
    extension.errors.submitting(call.context(), task::submit);
  }

  private IRubyObject await(Call call) {
    long timeout =
        Options.after(1, call, AWAIT_OPTIONS).optionalNanos("timeout_millis", Awaiting.OWN_TIMEOUT);
    Extension.Promised promise = Wrapper.find(call.arg(0), Extension.Promised.class);
    if (!((promise == null ? call.arg(0) : promise.future()) instanceof FutureProxy future)) {
      return call.arg(0);
    }
    IRubyObject value = future.read(call.context(), timeout);
    // Count this as a wait even if the value was already there, so that the caller's caches notice
    // what the block has written.
    extension.host.requests.noteWait();
    return value;
  }

  private boolean cancel(Call call) {
    Cell<IRubyObject> cell = extension.cellOf(call.arg(0));
    if (!cell.isDone()) {
      extension.engine.ordering.release(cell);
    }
    return cell.cancel("by JFuture.cancel");
  }

  private void checkCancelled(Call call) {
    if (extension.engine.thread().isCancelled()) {
      throw extension.errors.raise(
          call.context(), extension.errors.cancellation("the block's future has ended"));
    }
  }

  private void onUnhandledError(Call call) {
    call.requireBlock("JFuture.on_unhandled_error");
    extension.host.reports.onUnhandledError(call.proc());
  }
}
