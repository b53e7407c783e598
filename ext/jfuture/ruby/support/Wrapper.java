package jfuture.ruby.support;

import jfuture.core.util.Nullable;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.RubyObject;
import org.jruby.runtime.builtin.IRubyObject;

/** A Ruby object whose state is one Java object, which Ruby code cannot reach. */
public final class Wrapper extends RubyObject {
  private static final long serialVersionUID = 1L;

  private transient volatile @Nullable Object state;

  private Wrapper(Ruby runtime, RubyClass type) {
    super(runtime, type);
  }

  /** A class whose {@code initialize} calls {@link #initialize}. */
  public static RubyClass publicClass(RubyModule parent, String name, RubyClass superclass) {
    return Definitions.nestedClass(parent, name, superclass, Wrapper::new);
  }

  /** A class whose instances only the gem makes, and whose name users do not need. */
  public static RubyClass privateClass(RubyModule parent, String name) {
    RubyClass type = publicClass(parent, name, parent.getRuntime().getObject());
    Definitions.hide(parent, name);
    return type;
  }

  public static IRubyObject create(RubyClass type, Object state) {
    return initialize(new Wrapper(type.getRuntime(), type), state);
  }

  public static IRubyObject initialize(IRubyObject self, Object state) {
    ((Wrapper) self).state = state;
    return self;
  }

  /** Null if the object is no wrapper of that kind of state. */
  public static <T> @Nullable T find(@Nullable IRubyObject object, Class<T> kind) {
    return object instanceof Wrapper wrapper && kind.isInstance(wrapper.state)
        ? kind.cast(wrapper.state)
        : null;
  }

  public static <T> T state(IRubyObject self, Class<T> kind) {
    T state = find(self, kind);
    if (state == null) {
      throw self.getRuntime().newTypeError("uninitialized " + self.getType().getName());
    }
    return state;
  }

  /** Makes {@code dup} and {@code clone} give another handle on the same state. */
  @Override
  public void copySpecialInstanceVariables(IRubyObject copy) {
    ((Wrapper) copy).state = state;
  }
}
