package jfuture.ruby.api;

import jfuture.core.util.Nullable;
import jfuture.ruby.support.Hashes;
import jfuture.ruby.support.ShallowCopy;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.InstanceVariables;
import org.jruby.runtime.builtin.Variable;

/**
 * Copies one entry of a thread's state. The depth says how many levels of containers belong to the
 * thread, and so are copied. The outermost level may be an Array, a Hash or one of Rails' own
 * objects, and the levels inside it are Arrays and Hashes. Everything else is shared, which means
 * the values themselves and whatever Rails keeps beside them, such as a cached String. An entry of
 * depth zero is a bare value, which is copied only if it is a Hash or an Array.
 */
record StateCopier(int fullDepth, @Nullable Remade remade) {
  /**
   * Names a class whose instances must not be shared, such as CurrentAttributes. Each is replaced
   * by a new instance, with a shallow copy of the named field.
   */
  record Remade(RubyClass base, String field) {}

  /**
   * Whether the entry is the same as Rails would make if it were missing. A bare nil is not,
   * because it may override a default.
   */
  boolean isBlank(IRubyObject entry) {
    if (fullDepth == 0) {
      return false;
    }
    if (entry.isNil() || ShallowCopy.isCollection(entry)) {
      return isNilOrEmpty(entry);
    }
    for (Variable<IRubyObject> field : entry.getInstanceVariables().getInstanceVariableList()) {
      if (!isNilOrEmpty(field.getValue())) {
        return false;
      }
    }
    return true;
  }

  IRubyObject copy(ThreadContext context, IRubyObject entry) {
    if (fullDepth == 0) {
      return ShallowCopy.of(context, entry);
    }
    if (entry.isNil() || ShallowCopy.isCollection(entry)) {
      return copy(context, entry, fullDepth);
    }
    // Allocate the copy directly, because dup would call Ruby code.
    IRubyObject copy = allocate(context, entry.getType());
    InstanceVariables fields = copy.getInstanceVariables();
    for (Variable<IRubyObject> field : entry.getInstanceVariables().getInstanceVariableList()) {
      fields.setInstanceVariable(field.getName(), copy(context, field.getValue(), fullDepth - 1));
    }
    return copy;
  }

  private IRubyObject copy(ThreadContext context, IRubyObject part, int depth) {
    if (depth == 0) {
      return remadeOrSame(context, part);
    }
    if (!ShallowCopy.isCollection(part)) {
      return part;
    }
    IRubyObject copy = ShallowCopy.ofCollection(context, part);
    if (copy instanceof RubyHash hash) {
      Hashes.entries(hash)
          .forEach(entry -> entry.setValue(copy(context, entry.getValue(), depth - 1)));
    }
    return copy;
  }

  private static boolean isNilOrEmpty(IRubyObject part) {
    return part.isNil()
        || (part instanceof RubyArray<?> list && list.isEmpty())
        || (part instanceof RubyHash hash && hash.isEmpty());
  }

  private static IRubyObject allocate(ThreadContext context, RubyClass type) {
    return type.getAllocator().allocate(context.runtime, type);
  }

  private IRubyObject remadeOrSame(ThreadContext context, IRubyObject value) {
    if (remade == null || !remade.base().isInstance(value)) {
      return value;
    }
    RubyClass type = value.getType();
    // The base class's initialize only sets that field, so it can be skipped unless a subclass has
    // its own.
    boolean hasOwnSetUp =
        !type.searchMethod("initialize").equals(remade.base().searchMethod("initialize"));
    IRubyObject made = hasOwnSetUp ? type.callMethod(context, "new") : allocate(context, type);
    IRubyObject contents = value.getInstanceVariables().getInstanceVariable(remade.field());
    // The field can be unset, because Rails 7.2 makes an instance while its class is still being
    // defined.
    if (contents != null) {
      IRubyObject copy = ShallowCopy.ofCollection(context, contents);
      made.getInstanceVariables().setInstanceVariable(remade.field(), copy);
    }
    return made;
  }
}
