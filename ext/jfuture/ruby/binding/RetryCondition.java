package jfuture.ruby.binding;

import jfuture.core.compose.Retry;
import jfuture.core.task.Context;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Blocks;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Runs the {@code if:} of JFuture.retrying, in its creator's context, as a block is run. */
public final class RetryCondition extends RubyBody<Throwable> {
  private final IRubyObject callable;

  private RetryCondition(ThreadContext context, Extension extension, IRubyObject callable) {
    super(context, extension, false);
    this.callable = callable;
  }

  public static Retry.Condition<IRubyObject> of(
      Context creators, ThreadContext context, Extension extension, IRubyObject given) {
    if (given instanceof FutureProxy || !given.respondsTo("call")) {
      throw Arguments.bad(given, "if", "something that responds to call");
    }
    var body = creators.carryInto(new RetryCondition(context, extension, given));
    return new Retry.Condition<>(extension.host.pools.inlineLane, body, IRubyObject::isTrue);
  }

  @Override
  IRubyObject call(ThreadContext context, Throwable error) {
    IRubyObject exception = extension.errors.toRuby(error);
    // Set $! as a rescue clause would. If the condition raises, the attempt's error then becomes
    // the cause.
    context.setErrorInfo(exception);
    return callable.callMethod(context, "call", exception);
  }

  @Override
  public String source() {
    return callable instanceof RubyProc proc
        ? Blocks.source(proc.getBlock())
        : "the if: of JFuture.retrying";
  }
}
