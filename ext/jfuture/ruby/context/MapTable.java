package jfuture.ruby.context;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.PrivateField;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** {@code Thread.current[]} or the thread variables, which JRuby keeps in a Map. */
record MapTable(String name, PrivateField field, Function<ThreadContext, RubyThread> owner)
    implements Table {
  static final MapTable LOCALS = of("locals", "fiberLocalVariables", ThreadContext::getThread);

  /** A thread shares these with its Fibers. */
  static final MapTable VARIABLES =
      of(
          "variables",
          "threadLocalVariables",
          context -> context.getThread().getFiberCurrentThread());

  private static MapTable of(
      String name, String fieldName, Function<ThreadContext, RubyThread> owner) {
    return new MapTable(name, PrivateField.of(RubyThread.class, fieldName), owner);
  }

  /** Without the fields, one request's state would reach the next. */
  static boolean areReachable() {
    return LOCALS.field.field() != null && VARIABLES.field.field() != null;
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable Map<IRubyObject, IRubyObject> read(ThreadContext context) {
    return (Map<IRubyObject, IRubyObject>) field.read(owner.apply(context));
  }

  @Override
  public void write(ThreadContext context, @Nullable Map<IRubyObject, IRubyObject> entries) {
    field.write(owner.apply(context), entries);
  }

  @Override
  public Map<IRubyObject, IRubyObject> create(
      ThreadContext context, HeldBack.@Nullable Watch watch) {
    return watch == null ? new HashMap<>() : new Watched(watch);
  }

  @Override
  public HeldBack.@Nullable Watch watchOf(Map<IRubyObject, IRubyObject> entries) {
    return entries instanceof Watched watched ? watched.watch : null;
  }

  /** Thread's readers and writers call these three methods. */
  private static final class Watched extends HashMap<IRubyObject, IRubyObject> {
    private static final long serialVersionUID = 1L;

    private final transient HeldBack.Watch watch;

    Watched(HeldBack.Watch watch) {
      this.watch = watch;
    }

    @Override
    public @Nullable IRubyObject get(Object key) {
      watch.noteRead((IRubyObject) key);
      return super.get(key);
    }

    @Override
    public boolean containsKey(Object key) {
      return get(key) != null;
    }

    @Override
    public @Nullable IRubyObject put(IRubyObject key, IRubyObject value) {
      watch.noteWrite(key);
      return super.put(key, value);
    }
  }
}
