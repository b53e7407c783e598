package jfuture.ruby.host;

import jfuture.core.task.ThreadState;
import jfuture.ruby.interrupt.AsyncRaises;
import jfuture.ruby.support.Errors;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyException;
import org.jruby.exceptions.CatchThrow;
import org.jruby.exceptions.RaiseException;
import org.jruby.exceptions.ThreadKill;
import org.jruby.exceptions.Unrescuable;
import org.jruby.ir.runtime.IRBreakJump;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.ThreadContext;

/** Turns the ways out of a block that are not exceptions into errors that a reader can rescue. */
public final class NonLocalExits {
  private NonLocalExits() {}

  public static Throwable asFailure(
      ThreadContext context, RubyHost host, ThreadState state, Throwable thrown) {
    Ruby runtime = context.runtime;
    Errors errors = host.errors;
    if (thrown instanceof RaiseException raised) {
      if (isSignalFor(state, context, raised.getException())) {
        state.caller.unwindAfterTask(raised);
      }
      // This is the signal of a Timeout.timeout around the code that the block runs on top of. One
      // inside the block would have
      // turned its signal into a Timeout::Error by now.
      return raised.getException().getType().getName().equals("Timeout::ExitException")
          ? timedOut(context, errors, state, raised)
          : raised;
    }
    if (thrown instanceof CatchThrow jump) {
      return isTimeoutsThrow(context, jump)
          ? timedOut(context, errors, state, jump)
          : errors.thrown(context, jump);
    }
    if (thrown instanceof ThreadKill kill) {
      return killed(context, host, state, kill);
    }
    if (thrown instanceof StackOverflowError overflow) {
      return runtime.newSystemStackError("stack level too deep", overflow);
    }
    if (thrown instanceof IRBreakJump jump) {
      return Helpers.newLocalJumpErrorForBreak(runtime, jump.breakValue);
    }
    if (thrown instanceof Unrescuable) {
      return errors.create(runtime.getLocalJumpError(), "unexpected return");
    }
    return thrown;
  }

  /**
   * Whether the error is a signal for the code that this block runs on top of, such as a Ctrl-C. An
   * {@code exit} that the block itself calls is not.
   */
  private static boolean isSignalFor(
      ThreadState state, ThreadContext context, RubyException error) {
    Ruby runtime = context.runtime;
    if (state.isWorker() || !state.caller.isPresent()) {
      return false;
    }
    return runtime.getInterrupt().isInstance(error)
        || ((runtime.getSystemExit().isInstance(error)
                || runtime.getSignalException().isInstance(error))
            && AsyncRaises.hasArrived(context.getThread()));
  }

  /**
   * Whether this throw comes from Timeout.timeout. Before version 0.4, that library ends a block by
   * throwing a backtrace to a tag of its own.
   */
  private static boolean isTimeoutsThrow(ThreadContext context, CatchThrow jump) {
    String tagClass = jump.tag.getType().getName();
    return (tagClass.equals("Timeout::Error") || tagClass.equals("Object"))
        && jump.equals(context.getActiveCatch(jump.tag))
        && AsyncRaises.hasArrived(context.getThread())
        && jump.args.length == 1
        && jump.args[0] instanceof RubyArray;
  }

  private static Throwable timedOut(
      ThreadContext context, Errors errors, ThreadState state, RuntimeException signal) {
    state.caller.unwindAfterTask(signal);

    return errors.create(
        context.runtime.getThreadError(),
        "the block ran on the thread of its caller, whose Timeout.timeout ended it");
  }

  private static Throwable killed(
      ThreadContext context, RubyHost host, ThreadState state, ThreadKill kill) {
    AsyncRaises.undoKill(context.getThread());
    if (!state.isWorker() || host.engine.hasEnded()) {
      state.caller.unwindAfterTask(kill);
    }
    return host.errors.create(
        context.runtime.getThreadError(), "the block's thread was told to exit");
  }
}
