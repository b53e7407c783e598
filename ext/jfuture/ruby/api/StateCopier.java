package jfuture.ruby.api;

import java.util.Map;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.InstanceVariables;
import org.jruby.runtime.builtin.Variable;

/**
 * Copies a piece of a thread's state. Its depth is how many levels of Arrays, Hashes and objects
 * around the actual values belong to the thread. The values themselves are shared.
 */
record StateCopier(int fullDepth, @Nullable Remade remade) {
  /** A value of this class is not shared: a new one gets a shallow copy of the one field. */
  record Remade(RubyClass base, String field) {}

  boolean holdsValue(IRubyObject holder) {
    return holdsValue(holder, fullDepth);
  }

  IRubyObject copy(ThreadContext context, IRubyObject holder) {
    return copy(context, holder, fullDepth);
  }

  private static boolean holdsValue(IRubyObject holder, int depth) {
    if (depth == 0 || holder.isNil()) {
      return !holder.isNil();
    }
    if (holder instanceof RubyArray<?> list) {
      return !list.isEmpty();
    }
    if (holder instanceof RubyHash hash) {
      for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
        if (holdsValue(entry.getValue(), depth - 1)) {
          return true;
        }
      }
      return false;
    }
    for (Variable<IRubyObject> field : holder.getInstanceVariables().getInstanceVariableList()) {
      if (holdsValue(field.getValue(), depth - 1)) {
        return true;
      }
    }
    return false;
  }

  private IRubyObject copy(ThreadContext context, IRubyObject holder, int depth) {
    if (depth == 0 || holder.isNil()) {
      return remadeOrSame(context, holder);
    }
    if (holder instanceof RubyHash hash) {
      RubyHash copy = hash.dupFast(context);
      Hashes.entries(copy)
          .forEach(entry -> entry.setValue(copy(context, entry.getValue(), depth - 1)));
      return copy;
    }
    if (holder instanceof RubyArray<?> list) {
      return list.aryDup();
    }
    // Not dup, which calls Ruby code.
    IRubyObject copy = allocate(context, holder.getType());
    InstanceVariables fields = copy.getInstanceVariables();
    for (Variable<IRubyObject> field : holder.getInstanceVariables().getInstanceVariableList()) {
      fields.setInstanceVariable(field.getName(), copy(context, field.getValue(), depth - 1));
    }
    return copy;
  }

  private static IRubyObject allocate(ThreadContext context, RubyClass type) {
    return type.getAllocator().allocate(context.runtime, type);
  }

  private IRubyObject remadeOrSame(ThreadContext context, IRubyObject value) {
    if (remade == null || !remade.base().isInstance(value)) {
      return value;
    }
    RubyClass type = value.getType();
    // The base's own initialize only fills that field.
    boolean hasOwnSetUp =
        !type.searchMethod("initialize").equals(remade.base().searchMethod("initialize"));
    IRubyObject made = hasOwnSetUp ? type.callMethod(context, "new") : allocate(context, type);
    IRubyObject contents = value.getInstanceVariables().getInstanceVariable(remade.field());
    // Rails 7.2 makes one while its class is still being defined.
    if (contents != null) {
      IRubyObject copy = contents instanceof RubyHash hash ? hash.dupFast(context) : contents.dup();
      made.getInstanceVariables().setInstanceVariable(remade.field(), copy);
    }
    return made;
  }
}
