package jfuture.ruby.binding;

import java.util.List;
import jfuture.core.lane.Mailbox;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.support.Call;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One call to an actor, kept until it runs. It goes to the object that the actor has by then. */
public final class ActorCall extends RubyBody<Mailbox<IRubyObject>> {
  private final DynamicMethod forwarder;
  private final RubyClass receiverType;
  private final IRubyObject[] args;
  private final Block block;
  private final int callInfo;

  public ActorCall(
      Call call, int callInfo, Extension extension, DynamicMethod forwarder, RubyClass type) {
    // An actor's call is never interruptible, because an interrupt could leave the object half
    // changed.
    super(call.context(), extension, false);
    this.forwarder = forwarder;
    this.receiverType = type.getRealClass();
    this.callInfo = callInfo;
    this.block = call.block().isGiven() ? call.block().cloneBlockAndFrame() : call.block();
    // Copy the arguments. A splatted Array or Hash still belongs to the caller, who may change it
    // before the call runs.
    this.args = call.args().clone();
    if (ThreadContext.hasKeywords(callInfo)
        && args.length > 0
        && args[args.length - 1] instanceof RubyHash keywords) {
      args[args.length - 1] = keywords.dup();
    }
  }

  @Override
  IRubyObject call(ThreadContext context, Mailbox<IRubyObject> mailbox) {
    IRubyObject receiver = FutureProxy.ofValue(extension.futureClass, mailbox.state());
    context.callInfo = callInfo;
    return forwarder.call(
        context, receiver, extension.futureClass, forwarder.getName(), args, block);
  }

  @Override
  public String source() {
    return receiverType.getName()
        + "#"
        + extension.runtime.newSymbol(forwarder.getName()).asString().decodeString();
  }

  @Override
  public Object site() {
    return List.of(receiverType.id, forwarder.getName());
  }
}
