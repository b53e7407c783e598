package jfuture.ruby.binding;

import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The block of a supervised actor, which makes its object. */
public final class ActorRestart extends RubyBody<Boolean> {
  private final Block block;

  public ActorRestart(Call call, Extension extension) {
    super(call.context(), extension, false);
    this.block = call.block();
  }

  /** Runs the block. If that returns a future, the actor wraps its value. */
  public IRubyObject makeObject(ThreadContext context) {
    return FutureProxy.unwrap(context, block.cloneBlockAndFrame().call(context));
  }

  @Override
  IRubyObject call(ThreadContext context, Boolean unused) {
    return makeObject(context);
  }

  @Override
  public String source() {
    return Blocks.source(block);
  }
}
