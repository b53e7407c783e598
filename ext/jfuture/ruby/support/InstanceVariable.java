package jfuture.ruby.support;

import jfuture.core.util.Nullable;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.ivars.VariableAccessor;

/**
 * Reads one instance variable, and remembers where a class keeps it, as compiled Ruby code does.
 */
public final class InstanceVariable {
  private final String name;

  /** Threads may race for this, since an accessor is immutable and names its class. */
  private VariableAccessor last = VariableAccessor.DUMMY_ACCESSOR;

  public InstanceVariable(String name) {
    this.name = name.intern();
  }

  /** Null if it has not been set. */
  public @Nullable IRubyObject of(IRubyObject object) {
    VariableAccessor accessor = last;
    if (accessor.getClassId() != object.getType().id) {
      accessor = object.getType().getVariableAccessorForRead(name);
      last = accessor;
    }
    return (IRubyObject) accessor.get(object);
  }
}
