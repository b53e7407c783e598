package jfuture.ruby;

import jfuture.core.Body;
import jfuture.core.Cell;
import jfuture.core.Context;
import jfuture.core.Nullable;
import jfuture.core.Strand;
import org.jruby.runtime.Block;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** A Ruby block as the body of a task. */
final class BlockBody<I> implements Body<I, IRubyObject> {
  /** Turns a task's input into what its block is given. */
  interface Argument<I> {
    IRubyObject of(Extension extension, I input);
  }

  private final Extension extension;
  private final Block block;
  private final IRubyObject lastMatch;
  private final Argument<I> argument;
  private final boolean interruptible;
  private final Propagation.@Nullable Captured propagated;

  private BlockBody(
      ThreadContext context,
      Extension extension,
      Block block,
      Argument<I> argument,
      boolean interruptible) {
    this.extension = extension;
    this.block = block;
    this.lastMatch = block.getFrame().getBackRef(context.nil);
    this.argument = argument;
    this.interruptible = interruptible;
    this.propagated = extension.propagation.capture(context);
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
  public IRubyObject run(Strand strand, I input) throws Throwable {
    ThreadContext context = extension.runtime.getCurrentContext();
    // Another task's error must not become the cause of this one's.
    IRubyObject errorInfo = context.getErrorInfo();
    context.setErrorInfo(context.nil);
    context.callInfo = 0;
    try {
      if (strand.isWorker() && !strand.isNested()) {
        Escapes.discardStaleInterrupts(context);
      }
      IRubyObject arg = argument.of(extension, input);
      return propagated == null
          ? runBlock(context, strand, arg)
          : propagated.around(context, current -> runBlock(current, strand, arg));
    } catch (Throwable thrown) {
      throw Escapes.asFailure(context, extension.errors, strand, thrown);
    } finally {
      context.setErrorInfo(errorInfo);
    }
  }

  private IRubyObject runBlock(ThreadContext context, Strand strand, IRubyObject arg) {
    return interruptible
        ? extension.host.interruptibly(context, strand, () -> call(context, arg))
        : call(context, arg);
  }

  private IRubyObject call(ThreadContext context, IRubyObject arg) {
    // $~ lives in the frame, which all blocks of one method call share, even across threads.
    Block own = block.cloneBlockAndFrame();
    own.getFrame().setBackRef(lastMatch);
    boolean takesNothing =
        own.type == Block.Type.LAMBDA && own.getSignature().equals(Signature.NO_ARGUMENTS);
    return takesNothing ? own.call(context) : own.yield(context, arg);
  }

  @Override
  public @Nullable Cell<IRubyObject> futureIn(IRubyObject result) {
    return result instanceof FutureProxy future && future.isInitialized()
        ? future.cell(extension.engine)
        : null;
  }

  @Override
  public String source() {
    String file = block.getBody().getFile();
    return file == null ? "(native)" : file + ":" + (block.getBody().getLine() + 1);
  }
}
