package jfuture.ruby.context;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.JrubyFields;
import org.jruby.RubyBasicObject;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyModule;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.Variable;

/** All the places in which a thread has state, and the swap that hides them from a block. */
public final class Tables {

  private final Rules rules;
  private final RubyClass watchedHash;
  volatile Table[] all = {MapTable.LOCALS, MapTable.VARIABLES};

  Tables(RubyModule natives, Rules rules) {
    this.rules = rules;
    this.watchedHash = HashTable.defineWatchedClass(natives);
    if (JrubyFields.FIBER_STORAGE.field() != null) {
      // A new Thread shares these values too. Ruby's own Fiber#storage= warns that it is
      // experimental.
      add(
          "storage",
          Rule.SAME,
          context -> JrubyFields.FIBER_STORAGE.read(context.getFiber()),
          (context, hash) -> JrubyFields.FIBER_STORAGE.write(context.getFiber(), hash));
    }
  }

  /** Adds the Hash that a library keeps in that instance variable of the Thread or the Fiber. */
  public void addVariable(String name) {
    addVariable(name, ThreadContext::getThread);
    addVariable(name, ThreadContext::getFiber);
  }

  private void addVariable(String name, Function<ThreadContext, RubyBasicObject> owner) {
    add(
        name,
        Rule.COPY,
        context -> variable(owner.apply(context), name),
        (context, hash) ->
            owner.apply(context).setInstanceVariable(name, hash == null ? context.nil : hash));
  }

  private static @Nullable Object variable(RubyBasicObject owner, String name) {
    return isBare(owner) ? null : owner.getInstanceVariable(name);
  }

  /** Most threads have no instance variable, and asking JRuby for one is slow. */
  private static boolean isBare(RubyBasicObject owner) {
    Object[] values = owner.varTable;
    for (int i = 0; values != null && i < values.length; i++) {
      if (values[i] instanceof IRubyObject) {
        return false;
      }
    }
    return true;
  }

  private synchronized void add(
      String name,
      Rule usual,
      Function<ThreadContext, @Nullable Object> reader,
      BiConsumer<ThreadContext, @Nullable RubyHash> writer) {
    Table[] more = Arrays.copyOf(all, all.length + 1);
    more[all.length] = new HashTable(name, usual, watchedHash, reader, writer);
    all = more;
  }

  /**
   * Runs the work on a thread that is as good as new, and then gives the thread its own state back.
   * The thread keeps only the keys that stay with it. What is empty before and after is not written
   * to, because the garbage collector makes a write to a long-lived object costly.
   */
  IRubyObject apart(
      ThreadContext context, ThreadState thread, Function<ThreadContext, IRubyObject> work) {
    Table[] tables = all;
    @SuppressWarnings({"unchecked", "rawtypes"})
    @Nullable
    Map<IRubyObject, IRubyObject>[] own = new Map[tables.length];
    for (int i = 0; i < tables.length; i++) {
      own[i] = tables[i].read(context);
    }
    List<Variable<IRubyObject>> ofThread = swapVariables(context.getThread(), List.of());
    List<Variable<IRubyObject>> ofFiber = swapVariables(context.getFiber(), List.of());
    for (int i = 0; i < tables.length; i++) {
      if (own[i] != null) {
        tables[i].write(context, moveStaying(context, tables[i], own[i], null));
      }
    }
    thread.runsApart++;
    try {
      return work.apply(context);
    } finally {
      thread.runsApart--;
      for (int i = 0; i < tables.length; i++) {
        Map<IRubyObject, IRubyObject> left = tables[i].read(context);
        own[i] = left == null ? own[i] : moveStaying(context, tables[i], left, own[i]);
      }
      swapVariables(context.getThread(), ofThread);
      swapVariables(context.getFiber(), ofFiber);
      for (int i = 0; i < tables.length; i++) {
        if (own[i] != null || tables[i].read(context) != null) {
          tables[i].write(context, own[i]);
        }
      }
    }
  }

  /** Moves the keys that stay with their thread. Returns the target, which is made on demand. */
  private @Nullable Map<IRubyObject, IRubyObject> moveStaying(
      ThreadContext context,
      Table table,
      Map<IRubyObject, IRubyObject> from,
      @Nullable Map<IRubyObject, IRubyObject> to) {
    Map<IRubyObject, IRubyObject> target = to;
    for (Map.Entry<IRubyObject, IRubyObject> entry : entriesOf(from)) {
      if (rules.of(entry.getKey(), Rule.COPY).way() == Rule.Way.STAYS) {
        target = target == null ? table.create(context, null) : target;
        target.put(entry.getKey(), entry.getValue());
        from.remove(entry.getKey());
      }
    }
    return target;
  }

  static List<Map.Entry<IRubyObject, IRubyObject>> entriesOf(
      Map<IRubyObject, IRubyObject> entries) {
    // Other threads may write to a thread's Map, and they take its lock to do so.
    synchronized (entries) {
      return new ArrayList<>(entries.entrySet());
    }
  }

  private static List<Variable<IRubyObject>> swapVariables(
      RubyBasicObject owner, List<Variable<IRubyObject>> given) {
    List<Variable<IRubyObject>> taken = isBare(owner) ? List.of() : owner.getInstanceVariableList();
    for (int i = 0; i < taken.size(); i++) {
      owner.removeInstanceVariable(taken.get(i).getName());
    }
    for (int i = 0; i < given.size(); i++) {
      owner.setInstanceVariable(given.get(i).getName(), given.get(i).getValue());
    }
    return taken;
  }
}
