package jfuture.ruby;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import jfuture.core.Engine;
import jfuture.core.JdkFutures;
import jfuture.core.Promise;
import org.jruby.RubyBoolean;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Futures that are settled from outside: JFuture::Promise, JFuture.from and to_completable. */
final class BridgeFunctions {
  /** The state of a JFuture::Promise. */
  record Promised(Promise<IRubyObject> cell, IRubyObject future) {}

  private final Extension extension;

  private BridgeFunctions(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    BridgeFunctions functions = new BridgeFunctions(extension);
    Definitions.methodsOf(Wrapper.publicClass(extension, "Promise"))
        .define("initialize", 0, 0, functions::initialize)
        .define("future", 0, 0, (context, self, args, block) -> promised(self).future())
        .define("fulfill", 1, 1, functions::fulfill)
        .define("fail", 1, 1, functions::fail);
    Definitions.functionsOf(extension.futureClass)
        .define("to_completable", 1, 1, functions::toCompletable);
    Definitions.functionsOf(extension.natives).define("from", 1, 1, functions::from);
  }

  private static Promised promised(IRubyObject self) {
    return Wrapper.state(self, Promised.class);
  }

  /** No scope owns a promise: it may be a token that is never settled. */
  private IRubyObject initialize(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Promise<IRubyObject> cell = new Promise<>(extension.engine);
    return Wrapper.initialize(self, new Promised(cell, extension.proxy(cell)));
  }

  private IRubyObject fulfill(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Promise<IRubyObject> cell = promised(self).cell();
    boolean won =
        args[0] instanceof FutureProxy other
            ? cell.follow(other.cell(extension.engine))
            : cell.fulfill(args[0]);
    return RubyBoolean.newBoolean(context, won);
  }

  private IRubyObject fail(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(
        context, promised(self).cell().reject(Errors.fromRuby(context, args[0])));
  }

  private IRubyObject from(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    if (args[0] instanceof FutureProxy) {
      return args[0];
    }
    Engine engine = extension.engine;
    CompletionStage<?> stage = Arguments.javaObject(args[0], CompletionStage.class);
    if (stage != null) {
      return extension.newFuture(JdkFutures.adopt(engine, stage, extension::fromJava));
    }
    Future<?> future = Arguments.javaObject(args[0], Future.class);
    if (future != null) {
      return extension.newFuture(JdkFutures.poll(engine, future, extension::fromJava));
    }
    return extension.newFuture(extension.cellOf(args[0]));
  }

  private IRubyObject toCompletable(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.fromJava(
        JdkFutures.toCompletable(
            extension.engine,
            extension.cellOf(args[0]),
            value -> value.toJava(Object.class),
            extension.errors::translate));
  }
}
