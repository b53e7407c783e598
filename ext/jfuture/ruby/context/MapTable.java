package jfuture.ruby.context;

import java.util.HashMap;
import java.util.Map;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.PrivateField;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** {@code Thread.current[]} or the thread variables, which JRuby keeps in a Map. */
record MapTable(String name, boolean spansFibers) implements Table {
  static final MapTable LOCALS = new MapTable("locals", false);
  static final MapTable VARIABLES = new MapTable("variables", true);

  // Reflection is cheap only where the JVM sees that the field is a constant.
  private static final PrivateField OF_FIBER =
      PrivateField.of(RubyThread.class, "fiberLocalVariables");
  private static final PrivateField OF_THREAD =
      PrivateField.of(RubyThread.class, "threadLocalVariables");

  /** Without the fields, one request's state would reach the next. */
  static boolean areReachable() {
    return OF_FIBER.field() != null && OF_THREAD.field() != null;
  }

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable Map<IRubyObject, IRubyObject> read(ThreadContext context) {
    RubyThread own = context.getThread();
    return (Map<IRubyObject, IRubyObject>)
        (spansFibers ? OF_THREAD.read(own.getFiberCurrentThread()) : OF_FIBER.read(own));
  }

  @Override
  public void write(ThreadContext context, @Nullable Map<IRubyObject, IRubyObject> entries) {
    if (spansFibers) {
      OF_THREAD.write(context.getThread().getFiberCurrentThread(), entries);
    } else {
      OF_FIBER.write(context.getThread(), entries);
    }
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
