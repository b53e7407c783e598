package jfuture.ruby.support;

import org.jruby.RubyProc;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One call of a Ruby method that is written in Java. The number of arguments has been checked. */
@SuppressWarnings("ArrayRecordComponent") // JRuby's own array. Calls are never compared.
public record Call(ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
  public IRubyObject arg(int index) {
    return args[index];
  }

  public IRubyObject argOrNil(int index) {
    return index < args.length ? args[index] : context.nil;
  }

  public void requireBlock(String method) {
    if (!block.isGiven()) {
      throw context.runtime.newArgumentError(method + " needs a block");
    }
  }

  public IRubyObject yieldNothing() {
    return block.yieldSpecific(context);
  }

  /** The block, to be kept for later. */
  public RubyProc proc() {
    return Blocks.toProc(context, block);
  }

  /** Makes the same call of another method. */
  public IRubyObject passTo(DynamicMethod method) {
    return method.call(
        context, self, method.getImplementationClass(), method.getName(), args, block);
  }
}
