package jfuture.ruby.support;

import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Copies a Hash or an Array, so that two threads never change the same one. */
public final class ShallowCopy {
  private ShallowCopy() {}

  /**
   * Returns a copy of a Hash or an Array. A frozen one, and any other object, is returned as it is.
   */
  public static IRubyObject of(ThreadContext context, IRubyObject value) {
    return isCollection(value) && !value.isFrozen() ? ofCollection(context, value) : value;
  }

  public static boolean isCollection(IRubyObject value) {
    return value instanceof RubyHash || value instanceof RubyArray;
  }

  /**
   * Copies a Hash or an Array. A subclass is copied with its own dup, because it may have more
   * state, while the plain classes are copied without calling Ruby code.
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
