package jfuture.ruby.binding;

import java.util.function.Function;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import org.jruby.runtime.Block;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A Ruby block as the body of a task. */
public final class BlockBody<I> extends RubyBody<I> {
  private final Block block;

  /**
   * The creator's {@code $~}, with which each run starts. It is null for a block that runs only
   * once, which has been given its own frame already.
   */
  private final @Nullable IRubyObject lastMatch;

  private final Function<I, IRubyObject> argument;

  private BlockBody(
      Call call,
      Extension extension,
      Function<I, IRubyObject> argument,
      boolean interruptible,
      boolean runsOnce) {
    super(call.context(), extension, interruptible);
    IRubyObject match = call.block().getFrame().getBackRef(call.context().nil);
    this.block = runsOnce ? withOwnFrame(call.block(), match) : call.block();
    this.lastMatch = runsOnce ? null : match;
    this.argument = argument;
  }

  /**
   * Makes a body that runs once, in its creator's context. {@code argument} turns the task's input
   * into the block's argument. The block's frame is copied here, on the creator's thread. The
   * creator goes on writing to that frame, so a worker that read it would compete for its cache
   * line.
   */
  public static <I> Body<I, IRubyObject> once(
      Context creators,
      Call call,
      Extension extension,
      Options options,
      Function<I, IRubyObject> argument) {
    return creators.carryInto(
        new BlockBody<>(call, extension, argument, isInterruptible(options, creators), true));
  }

  /** Makes a body for any number of runs, which the caller has yet to carry its context into. */
  public static <I> Body<I, IRubyObject> repeated(
      Call call, Extension extension, Options options, Function<I, IRubyObject> argument) {
    boolean interruptible = isInterruptible(options, extension.engine.context());
    return new BlockBody<>(call, extension, argument, interruptible, false);
  }

  private static boolean isInterruptible(Options options, Context inherited) {
    return options.flag("interruptible", inherited.isInterruptible());
  }

  /**
   * Gives a copy of the block a frame of its own. {@code $~} lives in the frame, which all the
   * blocks of one method call would otherwise share, even across threads.
   */
  private static Block withOwnFrame(Block block, IRubyObject lastMatch) {
    Block own = block.cloneBlockAndFrame();
    own.getFrame().setBackRef(lastMatch);
    return own;
  }

  @Override
  IRubyObject call(ThreadContext context, I input) {
    IRubyObject arg = argument.apply(input);
    Block own = lastMatch == null ? block : withOwnFrame(block, lastMatch);
    IRubyObject self = own.getBinding().getSelf();
    IRubyObject chosen = self == null ? null : extension.host.requests.selfOfBlock(context, self);
    if (chosen != self) {
      own.getBinding().setSelf(chosen);
      own.getFrame().setSelf(chosen);
    }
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
