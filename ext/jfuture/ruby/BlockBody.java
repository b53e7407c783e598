package jfuture.ruby;

import jfuture.core.Body;
import jfuture.core.Context;
import org.jruby.runtime.Block;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A Ruby block as the body of a task. */
final class BlockBody<I> extends RubyBody<I> {
  /** Turns a task's input into what its block is given. */
  interface Argument<I> {
    IRubyObject of(Extension extension, I input);
  }

  private final Block block;
  private final IRubyObject lastMatch;
  private final Argument<I> argument;

  private BlockBody(
      ThreadContext context,
      Extension extension,
      Block block,
      Argument<I> argument,
      boolean interruptible) {
    super(context, extension, interruptible);
    this.block = block;
    this.lastMatch = block.getFrame().getBackRef(context.nil);
    this.argument = argument;
  }

  /** Captures the caller's context, which the block then runs in. */
  static <I> Body<I, IRubyObject> of(
      ThreadContext context,
      Extension extension,
      Block block,
      Options options,
      Argument<I> argument) {
    Context inherited = extension.engine.context();
    boolean interruptible = options.flag("interruptible", inherited.isInterruptible());
    return inherited.carryInto(new BlockBody<>(context, extension, block, argument, interruptible));
  }

  static IRubyObject asItIs(Extension extension, IRubyObject input) {
    return input;
  }

  @Override
  IRubyObject call(ThreadContext context, I input) {
    IRubyObject arg = argument.of(extension, input);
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
}
