package jfuture.ruby.support;

import java.util.function.BiFunction;
import jfuture.core.util.Text;
import org.jruby.RubyArray;
import org.jruby.RubyProc;
import org.jruby.runtime.Block;
import org.jruby.runtime.BlockCallback;
import org.jruby.runtime.CallBlock;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Blocks written in Java, and procs made of users' blocks. */
public final class Blocks {
  private Blocks() {}

  /** A block that takes what is yielded: nil for nothing, and an Array for several values. */
  public static Block of(
      ThreadContext context, BiFunction<ThreadContext, IRubyObject, IRubyObject> body) {
    BlockCallback callback =
        (current, args, block) ->
            body.apply(
                current,
                switch (args.length) {
                  case 0 -> current.nil;
                  case 1 -> args[0];
                  default -> RubyArray.newArray(current.runtime, args);
                });
    return CallBlock.newCallClosure(
        context, context.runtime.getTopSelf(), Signature.OPTIONAL, callback);
  }

  public static RubyProc toProc(ThreadContext context, Block block) {
    return context.runtime.newProc(Block.Type.PROC, block);
  }

  public static IRubyObject call(
      ThreadContext context,
      IRubyObject receiver,
      String method,
      Block block,
      IRubyObject... args) {
    context.callInfo = 0;
    return Helpers.invoke(context, receiver, method, args, block);
  }

  /** Where the block was written. */
  public static String source(Block block) {
    String file = block.getBody().getFile();
    return file == null ? "(native)" : Text.printable(file) + ":" + (block.getBody().getLine() + 1);
  }
}
