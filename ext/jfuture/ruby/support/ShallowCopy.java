package jfuture.ruby.support;

import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Copies a Hash or an Array, so that two threads never change the same one. */
public final class ShallowCopy {
  private ShallowCopy() {}

  /** Any other object is returned as it is, and so is one that is frozen. */
  public static IRubyObject of(ThreadContext context, IRubyObject value) {
    return isCollection(value) && !value.isFrozen() ? ofCollection(context, value) : value;
  }

  public static boolean isCollection(IRubyObject value) {
    return value instanceof RubyHash || value instanceof RubyArray;
  }

  /**
   * A subclass may have fields, and its own idea of a copy. The plain classes need no Ruby call.
   */
  public static IRubyObject ofCollection(ThreadContext context, IRubyObject collection) {
    if (collection instanceof RubyHash hash && hash.getType().equals(context.runtime.getHash())) {
      return hash.dupFast(context);
    }
    if (collection instanceof RubyArray<?> list
        && list.getType().equals(context.runtime.getArray())) {
      return list.aryDup();
    }
    context.callInfo = 0;
    return collection.callMethod(context, "dup");
  }
}
