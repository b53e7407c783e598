package jfuture.ruby.host;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Errors;
import org.jruby.RubyProc;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The hooks of JFuture.propagate, which carry thread-bound state from a creator to its blocks. */
public final class Propagation {
  private record Hook(String name, IRubyObject capture, RubyProc wrap) {}

  // Guarded by this.
  private final Map<String, Hook> byName = new LinkedHashMap<>();

  private volatile List<Hook> hooks = List.of();
  private volatile @Nullable RubyProc resultHook;

  /** A hook that replaces another keeps its place; the first one is the outermost. */
  public synchronized void set(String name, IRubyObject capture, RubyProc wrap) {
    byName.put(name, new Hook(name, capture, wrap));
    hooks = List.copyOf(byName.values());
  }

  /** The block gets each result, inside all the hooks. It is called only while there is a hook. */
  public void afterEachRun(RubyProc look) {
    resultHook = look;
  }

  /** Null if there is no hook. */
  public @Nullable Captured capture(ThreadContext context) {
    List<Hook> current = hooks;
    return current.isEmpty() ? null : new Captured(context, current);
  }

  /** The hooks, and what each captured from one creator. */
  public final class Captured {
    private final List<Hook> used;
    private final IRubyObject[] states;

    private Captured(ThreadContext context, List<Hook> used) {
      this.used = used;
      this.states = new IRubyObject[used.size()];
      Arrays.setAll(states, i -> used.get(i).capture().callMethod(context, "call"));
    }

    /** What the hook of that name captured; null if there was none. */
    @Nullable
    IRubyObject stateOf(String name) {
      for (int i = 0; i < states.length; i++) {
        if (used.get(i).name().equals(name)) {
          return states[i];
        }
      }
      return null;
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
      Hook hook = used.get(index);
      Step step = new Step(hook, current -> around(current, index + 1, work));
      IRubyObject task =
          Blocks.toProc(context, Blocks.of(context, (current, unused) -> step.run(current)));
      hook.wrap().call(context, new IRubyObject[] {states[index], task});
      return step.outcome(context);
    }
  }

  /** What one hook wraps. Its outcome stands, whatever the hook returns or rescues. */
  private static final class Step {
    private final Hook hook;
    private final Function<ThreadContext, IRubyObject> work;
    private boolean called;
    private @Nullable IRubyObject result;
    private @Nullable Throwable error;

    Step(Hook hook, Function<ThreadContext, IRubyObject> work) {
      this.hook = hook;
      this.work = work;
    }

    IRubyObject run(ThreadContext context) {
      if (called) {
        throw misuse(context);
      }
      called = true;
      try {
        result = work.apply(context);
        return result;
      } catch (Throwable thrown) {
        error = thrown;
        throw thrown;
      }
    }

    IRubyObject outcome(ThreadContext context) {
      if (result != null) {
        return result;
      }
      called = true;
      throw error != null ? Errors.rethrow(error) : misuse(context);
    }

    private RaiseException misuse(ThreadContext context) {
      return context.runtime.newRuntimeError(
          "the block of JFuture.propagate(:" + hook.name() + ") must call its task exactly once");
    }
  }
}
