package jfuture.ruby;

import jfuture.core.ThreadState;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyException;
import org.jruby.RubyThread;
import org.jruby.exceptions.CatchThrow;
import org.jruby.exceptions.RaiseException;
import org.jruby.exceptions.ThreadKill;
import org.jruby.exceptions.Unrescuable;
import org.jruby.ir.runtime.IRBreakJump;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Turns the ways out of a block that are not exceptions into errors that a reader can rescue. */
final class NonLocalExits {
  private NonLocalExits() {}

  static Throwable asFailure(
      ThreadContext context, Extension extension, ThreadState state, Throwable thrown) {
    Ruby runtime = context.runtime;
    Errors errors = extension.errors;
    if (thrown instanceof RaiseException raised) {
      if (isSignalFor(state, context, raised.getException())) {
        state.caller.unwindAfterTask(raised);
      }
      // A Timeout.timeout inside the block would have turned its own signal into Timeout::Error.
      return raised.getException().getType().getName().equals("Timeout::ExitException")
          ? timedOut(context, errors, state, raised)
          : raised;
    }
    if (thrown instanceof CatchThrow jump) {
      return isTimeoutsThrow(context, jump)
          ? timedOut(context, errors, state, jump)
          : uncaught(context, jump);
    }
    if (thrown instanceof ThreadKill kill) {
      return killed(context, extension, state, kill);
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

  /** A Thread#raise or Thread#kill that found the worker idle is not meant for its next task. */
  static void discardStaleInterrupts(ThreadContext context) {
    while (true) {
      try {
        context.pollThreadEvents();
        return;
      } catch (RaiseException | ThreadKill stale) {
        context.setErrorInfo(context.nil);
        revive(context.getThread());
      }
    }
  }

  /** Whether it is meant for the thread, not the block: the block's own {@code exit} is not. */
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

  /** Before version 0.4 the timeout library throws a backtrace, to a tag of its own making. */
  private static boolean isTimeoutsThrow(ThreadContext context, CatchThrow jump) {
    String tagClass = jump.tag.getType().getName();
    return (tagClass.equals("Timeout::Error") || tagClass.equals("Object"))
        && AsyncRaises.hasArrived(context.getThread())
        && jump.args.length == 1
        && jump.args[0] instanceof RubyArray;
  }

  private static Throwable timedOut(
      ThreadContext context, Errors errors, ThreadState state, RuntimeException signal) {
    state.caller.unwindAfterTask(signal);

    return errors.create(
        context.runtime.getThreadError(),
        "the block ran on the thread of its reader, whose Timeout.timeout ended it");
  }

  private static Throwable killed(
      ThreadContext context, Extension extension, ThreadState state, ThreadKill kill) {
    revive(context.getThread());
    if (!state.isWorker() || extension.engine.hasEnded()) {
      state.caller.unwindAfterTask(kill);
    }
    return extension.errors.create(
        context.runtime.getThreadError(), "the block's thread was told to exit");
  }

  /** JRuby 10 has no call to undo a kill, and ignores the next Thread.exit of a killed thread. */
  private static void revive(RubyThread thread) {
    thread.wakeup();
    // JRuby 9.4 has no such field, and waking the thread was enough.
    PrivateField.write(PrivateField.field(RubyThread.class, "killed"), thread, false);
  }

  /** The catch belongs to other code on this thread, and is not the block's to reach. */
  private static Throwable uncaught(ThreadContext context, CatchThrow jump) {
    Ruby runtime = context.runtime;
    IRubyObject value = jump.args.length == 0 ? context.nil : jump.args[0];
    IRubyObject[] args = {jump.tag, value, runtime.newString("uncaught throw %p")};
    IRubyObject error = runtime.getClass("UncaughtThrowError").callMethod(context, "new", args);
    return ((RubyException) error).toThrowable();
  }
}
