package jfuture.ruby.host;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import jfuture.core.task.ThreadState;
import jfuture.ruby.internals.ThreadTable;
import jfuture.ruby.support.ShallowCopy;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.InstanceVariables;
import org.jruby.runtime.builtin.Variable;

/** JFuture.isolate_blocks: each block finds its thread as good as new, and leaves nothing on it. */
public final class Isolation {
  private static final String NAME = "isolate_blocks";

  private final RubyHost host;
  private final Propagation propagation;

  public Isolation(RubyHost host, Propagation propagation) {
    this.host = host;
    this.propagation = propagation;
  }

  public boolean isOn() {
    return propagation.has(Propagation.Layer.ISOLATION, NAME);
  }

  public synchronized void set(boolean on) {
    if (on == isOn()) {
      return;
    }
    if (on) {
      propagation.set(Propagation.Layer.ISOLATION, NAME, context -> madeBy(host.engine.thread()));
    } else {
      propagation.remove(Propagation.Layer.ISOLATION, NAME);
    }
  }

  private Propagation.Carried madeBy(ThreadState creator) {
    return (context, work) -> run(context, creator, work);
  }

  private IRubyObject run(
      ThreadContext context, ThreadState creator, Function<ThreadContext, IRubyObject> work) {
    ThreadState thread = host.engine.thread();
    boolean isGuest = thread.caller.isPresent();
    // Only a block that runs on its own creator sees that thread's state. A block that runs on its
    // reader does so only for lack of a spare thread, which must not change what it sees.
    boolean onCreator = isGuest && thread.equals(creator);
    Supplier<IRubyObject> inVariables =
        () -> apart(context, ThreadTable.VARIABLES, onCreator, () -> work.apply(context));
    Supplier<IRubyObject> inTables =
        () -> apart(context, ThreadTable.LOCALS, onCreator, inVariables);
    // Rails keeps its state in instance variables of the Thread or the Fiber, so hide those too.
    // Leave them for a guest, because they tell Rails that the thread is already inside its
    // executor.
    return isGuest
        ? inTables.get()
        : withoutFields(context.getThread(), () -> withoutFields(context.getFiber(), inTables));
  }

  private static IRubyObject apart(
      ThreadContext context, ThreadTable table, boolean seesOwn, Supplier<IRubyObject> work) {
    Map<IRubyObject, IRubyObject> own = table.takeAll(context);
    try {
      if (seesOwn) {
        own.forEach((key, value) -> table.set(context, key, ShallowCopy.of(context, value)));
      }
      return work.get();
    } finally {
      table.takeAll(context);
      own.forEach((key, value) -> table.set(context, key, value));
    }
  }

  private static IRubyObject withoutFields(IRubyObject owner, Supplier<IRubyObject> work) {
    InstanceVariables fields = owner.getInstanceVariables();
    List<Variable<IRubyObject>> own = takeAll(fields);
    try {
      return work.get();
    } finally {
      takeAll(fields);
      own.forEach(field -> fields.setInstanceVariable(field.getName(), field.getValue()));
    }
  }

  private static List<Variable<IRubyObject>> takeAll(InstanceVariables fields) {
    List<Variable<IRubyObject>> taken = fields.getInstanceVariableList();
    taken.forEach(field -> fields.removeInstanceVariable(field.getName()));
    return taken;
  }
}
