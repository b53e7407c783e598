package jfuture.ruby.context;

import java.util.function.Function;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Errors;
import org.jruby.RubyProc;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A hook written in Ruby, as JFuture.propagate takes it. With {@code skipsNil}, a run is not
 * wrapped if {@code capturer} answered nil, which keeps a library that is loaded but not in use
 * cheap.
 */
public record RubyHook(String name, IRubyObject capturer, RubyProc wrap, boolean skipsNil)
    implements Propagation.Hook {
  private record State(RubyHook hook, IRubyObject value) implements Propagation.Carried {
    @Override
    public IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work) {
      Step step = new Step(hook.name(), work);
      IRubyObject task =
          Blocks.toProc(context, Blocks.of(context, (current, unused) -> step.run(current)));
      hook.wrap().call(context, new IRubyObject[] {value, task});
      return step.outcome(context);
    }
  }

  @Override
  public Propagation.@Nullable Carried capture(ThreadContext context) {
    IRubyObject value = capturer.callMethod(context, "call");
    return skipsNil && value.isNil() ? null : new State(this, value);
  }

  /**
   * The task that one hook is given to call. The future gets this task's outcome, whatever the hook
   * returns or rescues.
   */
  private static final class Step {
    private final String hookName;
    private final Function<ThreadContext, IRubyObject> work;
    private boolean called;
    private @Nullable IRubyObject result;
    private @Nullable Throwable error;

    Step(String hookName, Function<ThreadContext, IRubyObject> work) {
      this.hookName = hookName;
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
          "the block of JFuture.propagate(:" + hookName + ") must call its task exactly once");
    }
  }
}
