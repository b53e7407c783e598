package jfuture.ruby.context;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * All that goes from a creator to its blocks. A run hides its thread's own state, enters the
 * framework, installs the creator's state, and then passes through the other hooks.
 */
public final class Propagation {
  /** The layers of hooks, from the outermost inwards. A name is unique only within its layer. */
  public enum Layer {
    /** It comes before the creator's state, which the framework's callbacks may reset. */
    FRAMEWORK,
    LIBRARY,
    /** The hooks of JFuture.propagate come last, so that they see all that the others carry. */
    APPLICATION
  }

  /** Carries state that is in none of the thread's tables. */
  public interface Hook {
    /** Runs on the creator. Null if there is nothing to carry. */
    @Nullable
    Carried capture(ThreadContext context);
  }

  /** What a hook has captured. It may wrap many runs, on several threads at once. */
  public interface Carried {
    IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work);
  }

  private record Key(Layer layer, String name) {}

  /** The hooks in their order, and how many of them are the framework's. */
  private record Order(List<Hook> hooks, int outer) {}

  public final Rules rules = new Rules();
  public final Tables tables;
  private final Captured nothing = new Captured(null, null, new Carried[0], 0);

  // Guarded by this.
  private final Map<Key, Hook> byKey = new LinkedHashMap<>();
  private volatile Order order = new Order(List.of(), 0);
  private volatile @Nullable RubyProc resultHook;
  private volatile @Nullable RubyProc complaint;

  public Propagation(RubyModule natives) {
    tables = new Tables(natives, rules);
  }

  /** Within a layer the first hook is the outermost, and one that replaces it keeps its place. */
  public synchronized void set(Layer layer, String name, Hook hook) {
    byKey.put(new Key(layer, name), hook);
    List<Key> keys = byKey.keySet().stream().sorted(Comparator.comparing(Key::layer)).toList();
    long outer = keys.stream().filter(key -> key.layer() == Layer.FRAMEWORK).count();
    order = new Order(keys.stream().map(byKey::get).toList(), (int) outer);
  }

  /** Sets a block that is called with each run's result, while all the hooks are still in force. */
  public void afterEachRun(RubyProc look) {
    resultHook = look;
  }

  /** Sets the block that raises for a run which has needed a value that was held back. */
  public void onHeldBackRead(RubyProc complain) {
    complaint = complain;
  }

  public Captured capture(ThreadContext context) {
    Order now = order;
    Snapshot state = Snapshot.take(context, tables, rules);
    Catches catches = Catches.of(context);
    if (state == null && catches == null && now.hooks().isEmpty()) {
      return nothing;
    }
    @Nullable Carried[] carried = new Carried[now.hooks().size()];
    Arrays.setAll(carried, i -> now.hooks().get(i).capture(context));
    return new Captured(state, catches, carried, now.outer());
  }

  /** What was captured from one creator. */
  public final class Captured {
    private final @Nullable Snapshot state;
    private final @Nullable Catches catches;
    private final @Nullable Carried[] carried;
    private final int outer;

    private Captured(
        @Nullable Snapshot state,
        @Nullable Catches catches,
        @Nullable Carried[] carried,
        int outer) {
      this.state = state;
      this.catches = catches;
      this.carried = carried;
      this.outer = outer;
    }

    public IRubyObject run(
        ThreadContext context, ThreadState thread, Function<ThreadContext, IRubyObject> block) {
      return tables.apart(
          context,
          thread,
          equals(nothing)
              ? block
              : same -> around(same, 0, outer, inside -> runInside(inside, block)));
    }

    /** Runs the work with the creator's thread state, but in none of the hooks. */
    public IRubyObject visit(
        ThreadContext context, ThreadState thread, Supplier<IRubyObject> work) {
      return tables.apart(context, thread, same -> withState(same, lacking -> work.get()));
    }

    private IRubyObject runInside(
        ThreadContext context, Function<ThreadContext, IRubyObject> block) {
      return withState(
          context,
          lacking ->
              around(context, outer, carried.length, same -> runChecked(same, lacking, block)));
    }

    private IRubyObject withState(
        ThreadContext context, Function<@Nullable HeldBack, IRubyObject> work) {
      return state == null ? work.apply(null) : state.install(context, work);
    }

    private IRubyObject runChecked(
        ThreadContext context,
        @Nullable HeldBack lacking,
        Function<ThreadContext, IRubyObject> block) {
      if (lacking != null) {
        return lacking.checking(
            Objects.requireNonNull(complaint), () -> runChecked(context, null, block));
      }
      IRubyObject result = catches == null ? block.apply(context) : catches.around(context, block);
      RubyProc look = resultHook;
      if (look != null) {
        context.callInfo = 0;
        look.call(context, result);
      }
      return result;
    }

    private IRubyObject around(
        ThreadContext context, int from, int to, Function<ThreadContext, IRubyObject> work) {
      if (from == to) {
        return work.apply(context);
      }
      Carried hook = carried[from];
      return hook == null
          ? around(context, from + 1, to, work)
          : hook.around(context, current -> around(current, from + 1, to, work));
    }
  }
}
