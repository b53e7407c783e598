package jfuture.ruby.binding;

import java.util.function.Function;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import org.jruby.runtime.Block;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A Ruby block as the body of a task. */
public final class BlockBody<I> extends RubyBody<I> {
  private final Block block;
  private final IRubyObject lastMatch;
  private final Function<I, IRubyObject> argument;

  private BlockBody(
      Call call, Extension extension, Function<I, IRubyObject> argument, boolean interruptible) {
    super(call.context(), extension, interruptible);
    this.block = call.block();
    this.lastMatch = block.getFrame().getBackRef(call.context().nil);
    this.argument = argument;
  }

  /** Runs in the caller's context. {@code argument} makes what the block is given of the input. */
  public static <I> Body<I, IRubyObject> of(
      Call call, Extension extension, Options options, Function<I, IRubyObject> argument) {
    return in(extension.engine.context(), call, extension, options, argument);
  }

  public static <I> Body<I, IRubyObject> in(
      Context inherited,
      Call call,
      Extension extension,
      Options options,
      Function<I, IRubyObject> argument) {
    boolean interruptible = options.flag("interruptible", inherited.isInterruptible());
    return inherited.carryInto(new BlockBody<>(call, extension, argument, interruptible));
  }

  @Override
  IRubyObject call(ThreadContext context, I input) {
    IRubyObject arg = argument.apply(input);
    // $~ lives in the frame, which all blocks of one method call share, even across threads.
    Block own = block.cloneBlockAndFrame();
    own.getFrame().setBackRef(lastMatch);
    boolean takesNothing =
        own.type == Block.Type.LAMBDA && own.getSignature().equals(Signature.NO_ARGUMENTS);
    return takesNothing ? own.call(context) : own.yield(context, arg);
  }

  @Override
  public String source() {
    return Blocks.source(block);
  }

  @Override
  public Object site() {
    return block.getBody();
  }
}
