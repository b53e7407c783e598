package jfuture.ruby.binding;

import jfuture.core.cell.Cell;
import jfuture.core.task.Body;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.host.NonLocalExits;
import jfuture.ruby.interrupt.AsyncRaises;
import jfuture.ruby.proxy.FutureProxy;
import org.jruby.exceptions.ThreadKill;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Runs Ruby code as the body of a task. The code sees its creator's context, and the thread's own
 * state is restored afterwards.
 */
abstract class RubyBody<I> implements Body<I, IRubyObject> {

  final Extension extension;
  private final boolean interruptible;
  private final Propagation.Captured propagated;

  RubyBody(ThreadContext context, Extension extension, boolean interruptible) {
    this.extension = extension;
    this.interruptible = interruptible;
    this.propagated = extension.propagation.capture(context);
  }

  abstract IRubyObject call(ThreadContext context, I input);

  @Override
  public final IRubyObject run(ThreadState thread, I input) throws Throwable {
    ThreadContext context = extension.host.contextOf(thread);
    // Clear $!, or an error of the code that ran here before would become the cause of this block's
    // error.
    IRubyObject errorInfo = context.getErrorInfo();
    setErrorInfo(context, context.nil);
    IRubyObject exitStatus = context.getLastExitStatus();
    setExitStatus(context, null);
    context.callInfo = 0;
    boolean isGuest = thread.caller.isPresent();
    boolean raisedBefore = isGuest && AsyncRaises.beginWatch(context.getThread());
    try {
      if (thread.isWorker() && !isGuest) {
        AsyncRaises.discardStale(context);
        // The raise that was just discarded may have been the kill that ends the runtime's workers,
        // so check for that.
        if (extension.engine.hasEnded()) {
          throw new ThreadKill();
        }
      }
      return propagated.run(context, thread, current -> runOwnCode(current, thread, input));
    } catch (Throwable thrown) {
      throw NonLocalExits.asFailure(context, extension.host, thread, thrown);
    } finally {
      if (raisedBefore) {
        AsyncRaises.noteArrival(context.getThread());
      }
      setErrorInfo(context, errorInfo);
      setExitStatus(context, exitStatus);
    }
  }

  /**
   * Sets {@code $!}, unless it has that value already. The garbage collector makes a write to a
   * long-lived object costly.
   */
  private static void setErrorInfo(ThreadContext context, IRubyObject error) {
    if (context.getErrorInfo() != error) {
      context.setErrorInfo(error);
    }
  }

  /** The same for {@code $?}. */
  private static void setExitStatus(ThreadContext context, @Nullable IRubyObject status) {
    if (context.getLastExitStatus() != status) {
      context.setLastExitStatus(status);
    }
  }

  private IRubyObject runOwnCode(ThreadContext context, ThreadState thread, I input) {
    thread.noteStart();
    return interruptible
        ? extension.host.interruptibly(context, thread, () -> call(context, input))
        : call(context, input);
  }

  @Override
  public final boolean reportsItsStart() {
    return true;
  }

  @Override
  public final Object origin() {
    return propagated;
  }

  @Override
  public final @Nullable Cell<IRubyObject> futureIn(IRubyObject result) {
    return result instanceof FutureProxy future && future.isInitialized()
        ? future.cell(extension.engine)
        : null;
  }
}
