package jfuture.ruby.context;

import java.util.HashMap;
import java.util.Map;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.JrubyFields;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** {@code Thread.current[]} or the thread variables, which JRuby keeps in a Map. */
record MapTable(String name, boolean spansFibers) implements Table {
  static final MapTable LOCALS = new MapTable("locals", false);
  static final MapTable VARIABLES = new MapTable("variables", true);

  @Override
  @SuppressWarnings("unchecked")
  public @Nullable Map<IRubyObject, IRubyObject> read(ThreadContext context) {
    RubyThread own = context.getThread();
    return (Map<IRubyObject, IRubyObject>)
        (spansFibers
            ? JrubyFields.THREAD_VARIABLES.read(own.getFiberCurrentThread())
            : JrubyFields.FIBER_LOCALS.read(own));
  }

  @Override
  public void write(ThreadContext context, @Nullable Map<IRubyObject, IRubyObject> entries) {
    if (spansFibers) {
      JrubyFields.THREAD_VARIABLES.write(context.getThread().getFiberCurrentThread(), entries);
    } else {
      JrubyFields.FIBER_LOCALS.write(context.getThread(), entries);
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
