package jfuture.ruby.api;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import jfuture.core.cell.Failure;
import jfuture.core.compose.JdkFutures;
import jfuture.core.compose.Promise;
import jfuture.core.task.Engine;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.runtime.builtin.IRubyObject;

/** Futures that are settled from outside: JFuture::Promise, JFuture.from and to_completable. */
record BridgeFunctions(Extension extension) {
  void define(Definitions functions, Definitions natives) {
    extension
        .defineClass("Promise")
        .define("initialize", 0, 0, this::initialize)
        .define("future", 0, 0, call -> promised(call.self()).future())
        .question("fulfill", 1, 1, this::fulfill)
        .question("fail", 1, 1, this::fail)
        .define("inspect", 0, 0, this::inspect);
    functions.define("to_completable", 1, 1, this::toCompletable);
    natives
        .define("from", 1, 1, call -> from(call.arg(0)))
        .action("mark_foreign", 1, 1, call -> promised(call.arg(0)).cell().markForeign());
  }

  private static Extension.Promised promised(IRubyObject promise) {
    return Wrapper.state(promise, Extension.Promised.class);
  }

  /** No scope owns a promise: it may be a token that is never settled. */
  private IRubyObject initialize(Call call) {
    Promise<IRubyObject> cell = new Promise<>(extension.engine, extension.engine.context().scope());
    extension.engine.context().audit(cell);
    return Wrapper.initialize(call.self(), new Extension.Promised(cell, extension.proxy(cell)));
  }

  private boolean fulfill(Call call) {
    Promise<IRubyObject> cell = promised(call.self()).cell();
    return call.arg(0) instanceof FutureProxy other
        ? cell.follow(other.cell(extension.engine))
        : cell.fulfill(call.arg(0));
  }

  private boolean fail(Call call) {
    return promised(call.self()).cell().reject(Arguments.error(call.context(), call.arg(0)));
  }

  /**
   * Shows the state but not the value, whose own inspect might wait. This does not count as reading
   * a failure.
   */
  private IRubyObject inspect(Call call) {
    Promise<IRubyObject> cell = promised(call.self()).cell();
    String state = cell.isDone() ? "fulfilled" : "pending";
    Failure failure = cell.failure();
    if (failure != null) {
      state =
          failure.isCancellation
              ? "cancelled"
              : "failed: " + extension.errors.toRuby(failure.peek()).getType().getName();
    }
    return extension.string("#<" + call.self().getType().getName() + " " + state + ">");
  }

  private IRubyObject from(IRubyObject given) {
    if (given instanceof FutureProxy) {
      return given;
    }
    Engine engine = extension.engine;
    CompletionStage<?> stage = Arguments.javaObject(given, CompletionStage.class);
    if (stage != null) {
      return extension.newFuture(JdkFutures.adopt(engine, stage, extension::fromJava));
    }
    Future<?> future = Arguments.javaObject(given, Future.class);
    if (future != null) {
      return extension.newFuture(JdkFutures.poll(engine, future, extension::fromJava));
    }
    return extension.newFuture(extension.cellOf(given));
  }

  private IRubyObject toCompletable(Call call) {
    var cell = extension.cellOf(call.arg(0));
    return extension.fromJava(
        JdkFutures.toCompletable(
            extension.engine,
            cell,
            value -> value.toJava(Object.class),
            extension.errors::translate));
  }
}
