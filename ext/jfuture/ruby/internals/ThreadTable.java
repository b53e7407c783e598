package jfuture.ruby.internals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jfuture.core.util.Nullable;
import org.jruby.RubyArray;
import org.jruby.RubyThread;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * One of the two tables in which Ruby code keeps state on the current thread. It calls Thread's
 * Ruby methods, since the Java ones differ between JRubies. None of those methods can remove a key,
 * because a key that is set to nil stays listed, so removal uses a private field.
 */
public enum ThreadTable {
  /** What {@code Thread.current[]} reads. */
  LOCALS("keys", "key?", "[]", "[]="),
  /** The thread variables, which a thread shares with its Fibers. */
  VARIABLES("thread_variables", "thread_variable?", "thread_variable_get", "thread_variable_set");

  private static final PrivateField LOCALS_MAP =
      PrivateField.of(RubyThread.class, "fiberLocalVariables");
  private static final PrivateField VARIABLES_MAP =
      PrivateField.of(RubyThread.class, "threadLocalVariables");

  private final String lister;
  private final String asker;
  private final String reader;
  private final String writer;

  ThreadTable(String lister, String asker, String reader, String writer) {
    this.lister = lister;
    this.asker = asker;
    this.reader = reader;
    this.writer = writer;
  }

  /** Null if the table does not have the key. */
  public @Nullable IRubyObject get(ThreadContext context, IRubyObject key) {
    return has(context, key) ? context.getThread().callMethod(context, reader, key) : null;
  }

  /** A value of null takes the key out. */
  public void set(ThreadContext context, IRubyObject key, @Nullable IRubyObject value) {
    RubyThread thread = context.getThread();
    if (value != null) {
      thread.callMethod(context, writer, new IRubyObject[] {key, value});
    } else if (mapOf(thread) instanceof Map<?, ?> map) {
      // Lock the map, as JRuby itself does when it changes it.
      synchronized (map) {
        map.remove(key);
      }
    } else if (has(context, key)) {
      set(context, key, context.nil);
    }
  }

  public List<IRubyObject> keys(ThreadContext context) {
    RubyArray<?> keys = (RubyArray<?>) context.getThread().callMethod(context, lister);
    List<IRubyObject> list = new ArrayList<>(keys.size());
    for (int i = 0; i < keys.size(); i++) {
      list.add(keys.eltInternal(i));
    }
    return list;
  }

  /** Empties the table, and returns what it held. */
  public Map<IRubyObject, IRubyObject> takeAll(ThreadContext context) {
    RubyThread thread = context.getThread();
    Map<IRubyObject, IRubyObject> taken = new HashMap<>();
    for (IRubyObject key : keys(context)) {
      taken.put(key, thread.callMethod(context, reader, key));
      set(context, key, null);
    }
    return taken;
  }

  private boolean has(ThreadContext context, IRubyObject key) {
    return context.getThread().callMethod(context, asker, key).isTrue();
  }

  private @Nullable Object mapOf(RubyThread thread) {
    return this == LOCALS
        ? LOCALS_MAP.read(thread)
        : VARIABLES_MAP.read(thread.getFiberCurrentThread());
  }
}
