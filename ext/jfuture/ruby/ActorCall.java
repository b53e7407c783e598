package jfuture.ruby;

import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * One call to an actor, kept until its turn. Its input is a settled future of the actor's object.
 */
final class ActorCall extends RubyBody<IRubyObject> {
  private final DynamicMethod forwarder;
  private final RubyClass receiverType;
  private final IRubyObject[] args;
  private final Block block;
  private final int callInfo;

  ActorCall(
      ThreadContext context,
      Extension extension,
      DynamicMethod forwarder,
      RubyClass receiverType,
      int callInfo,
      IRubyObject[] args,
      Block block) {
    // Never interruptible: that would leave the shared object half way through a change.
    super(context, extension, false);
    this.forwarder = forwarder;
    this.receiverType = receiverType;
    this.callInfo = callInfo;
    this.block = block.isGiven() ? block.cloneBlockAndFrame() : block;
    // A splatted Array or Hash is the caller's, who may change it before the call's turn comes.
    this.args = args.clone();
    if (ThreadContext.hasKeywords(callInfo)
        && args.length > 0
        && args[args.length - 1] instanceof RubyHash keywords) {
      this.args[args.length - 1] = keywords.dup();
    }
  }

  @Override
  IRubyObject call(ThreadContext context, IRubyObject receiver) {
    context.callInfo = callInfo;
    return forwarder.call(
        context, receiver, extension.futureClass, forwarder.getName(), args, block);
  }

  @Override
  public String source() {
    return receiverType.getName() + "#" + forwarder.getName();
  }
}
