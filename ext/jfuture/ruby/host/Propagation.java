package jfuture.ruby.host;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The hooks that carry thread-bound state from a creator to its blocks. */
public final class Propagation {
  /**
   * The layers of hooks, from the outermost inwards. A hook's name has to be unique only within its
   * layer.
   */
  public enum Layer {
    /**
     * For strict tests. This layer and the two other AUDIT layers only note whose code is running.
     */
    AUDIT,
    /**
     * For isolate_blocks. It empties the thread's state, so it must come before any layer that
     * fills it.
     */
    ISOLATION,
    /**
     * For Rails. It comes before the libraries, because its executor's callbacks may reset the
     * state that they carry.
     */
    FRAMEWORK,
    /**
     * For state that the Rails hook carries too, such as the locale. These hooks are skipped under
     * Rails.
     */
    WITHOUT_FRAMEWORK,
    AUDIT_OF_HOOKS,
    LIBRARY,
    /**
     * For the hooks of JFuture.propagate. They come late, so that they can read all the state that
     * the others carry.
     */
    APPLICATION,
    AUDIT_OF_BLOCK
  }

  /** Carries one kind of state from a creator to its blocks. */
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

  private record Placed(Layer layer, Hook hook) {}

  // Guarded by this.
  private final Map<Key, Hook> byKey = new LinkedHashMap<>();

  private volatile List<Placed> hooks = List.of();
  private volatile @Nullable RubyProc resultHook;

  /** Within a layer the first hook is the outermost, and one that replaces it keeps its place. */
  public synchronized void set(Layer layer, String name, Hook hook) {
    byKey.put(new Key(layer, name), hook);
    publish();
  }

  public synchronized void remove(Layer layer, String name) {
    byKey.remove(new Key(layer, name));
    publish();
  }

  public synchronized boolean has(Layer layer, String name) {
    return byKey.containsKey(new Key(layer, name));
  }

  private void publish() {
    boolean hasFramework = byKey.keySet().stream().anyMatch(key -> key.layer() == Layer.FRAMEWORK);
    hooks =
        byKey.entrySet().stream()
            .filter(entry -> !hasFramework || entry.getKey().layer() != Layer.WITHOUT_FRAMEWORK)
            .map(entry -> new Placed(entry.getKey().layer(), entry.getValue()))
            .sorted(Comparator.comparing(Placed::layer))
            .toList();
  }

  /**
   * Sets a block that is called with each run's result, while all the hooks are still in force. It
   * is not called if there is no hook at all.
   */
  public void afterEachRun(RubyProc look) {
    resultHook = look;
  }

  /** Null if there is no hook. */
  public @Nullable Captured capture(ThreadContext context) {
    List<Placed> current = hooks;
    return current.isEmpty() ? null : new Captured(context, current);
  }

  /** What all the hooks captured from one creator. */
  public final class Captured {
    private final List<Placed> used;
    private final @Nullable Carried[] states;

    private Captured(ThreadContext context, List<Placed> used) {
      this.used = used;
      this.states = new Carried[used.size()];
      Arrays.setAll(states, i -> used.get(i).hook().capture(context));
    }

    /** What the outermost Ruby hook of that name captured; null if there was none. */
    @Nullable
    IRubyObject stateOf(String name) {
      for (Carried state : states) {
        if (state instanceof RubyHook.State own && own.hook().name().equals(name)) {
          return own.value();
        }
      }
      return null;
    }

    /** The work, wrapped in the hooks for libraries and carried keys alone. */
    Function<ThreadContext, IRubyObject> inLibraryHooks(Function<ThreadContext, IRubyObject> work) {
      Function<ThreadContext, IRubyObject> wrapped = work;
      for (int i = states.length - 1; i >= 0; i--) {
        Carried state = states[i];
        Layer layer = used.get(i).layer();
        if (state != null && (layer == Layer.LIBRARY || layer == Layer.WITHOUT_FRAMEWORK)) {
          Function<ThreadContext, IRubyObject> inner = wrapped;
          wrapped = context -> state.around(context, inner);
        }
      }
      return wrapped;
    }

    public IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work) {
      return around(context, 0, work);
    }

    private IRubyObject around(
        ThreadContext context, int index, Function<ThreadContext, IRubyObject> work) {
      if (index == states.length) {
        IRubyObject result = work.apply(context);
        RubyProc look = resultHook;
        if (look != null) {
          context.callInfo = 0;
          look.call(context, result);
        }
        return result;
      }
      Carried state = states[index];
      return state == null
          ? around(context, index + 1, work)
          : state.around(context, current -> around(current, index + 1, work));
    }
  }
}
