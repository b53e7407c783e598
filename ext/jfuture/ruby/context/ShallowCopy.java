package jfuture.ruby.context;

import jfuture.ruby.support.Hashes;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.Variable;

/** Copies only a value's outer containers. The objects in them stay shared. */
public final class ShallowCopy {
  private ShallowCopy() {}

  /**
   * Returns a copy of a Hash or an Array. A frozen one, and any other object, is returned as it is.
   * A subclass is copied with its own dup, because it may have more state.
   */
  static IRubyObject of(ThreadContext context, IRubyObject value) {
    RubyClass type = value.getType();
    if (!(value instanceof RubyHash || value instanceof RubyArray) || value.isFrozen()) {
      return value;
    } else if (type.equals(context.runtime.getHash())) {
      return ((RubyHash) value).dupFast(context);
    } else if (type.equals(context.runtime.getArray())) {
      return ((RubyArray<?>) value).aryDup();
    }
    context.callInfo = 0;
    return value.callMethod(context, "dup");
  }

  /** Copies a Hash or a plain object, and takes a shallow copy of each value or variable in it. */
  public static IRubyObject withParts(ThreadContext context, IRubyObject value) {
    if (value instanceof RubyHash hash) {
      RubyHash copy = hash.dupFast(context);
      Hashes.entries(copy).forEach(entry -> entry.setValue(of(context, entry.getValue())));
      return copy;
    }
    IRubyObject copy = value.getType().getAllocator().allocate(context.runtime, value.getType());
    for (Variable<IRubyObject> part : value.getInstanceVariables().getInstanceVariableList()) {
      copy.getInstanceVariables().setInstanceVariable(part.getName(), of(context, part.getValue()));
    }
    return copy;
  }
}
