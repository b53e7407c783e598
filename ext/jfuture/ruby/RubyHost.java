package jfuture.ruby;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import jfuture.core.DaemonThreads;
import jfuture.core.Durations;
import jfuture.core.Host;
import jfuture.core.Interrupter;
import jfuture.core.Interruption;
import jfuture.core.Nullable;
import jfuture.core.Strand;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyHash;
import org.jruby.RubyProc;
import org.jruby.RubyThread;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Serves the core from a JRuby runtime. */
final class RubyHost implements Host {
  /** A wait that Timeout.timeout, Thread#raise and Thread#kill can reach. */
  private static final RubyThread.Task<Parking, Boolean> PARK =
      new RubyThread.Task<>() {
        @Override
        public Boolean run(ThreadContext context, Parking parking) throws InterruptedException {
          if (parking.nanos() == Durations.FOREVER) {
            LockSupport.park();
          } else {
            LockSupport.parkNanos(parking.nanos());
          }
          if (Thread.interrupted()) {
            throw new InterruptedException("interrupted while waiting for a future");
          }
          return true;
        }

        @Override
        public void wakeup(RubyThread thread, @Nullable Parking parking) {
          // JRuby clears the argument without a lock, when the wait is over anyway.
          if (parking != null) {
            LockSupport.unpark(parking.thread());
          }
        }
      };

  /**
   * A long wait is cut into slices, so that its hook gets to look again, and so that it still ends
   * if a lock in the hook used up its unpark.
   */
  private static final long SLICE_NANOS = 20_000_000;

  private record Parking(Thread thread, long nanos) {}

  final Errors errors;
  final CleanUps cleanUps;
  final Adoptions adoptions;
  private final Ruby runtime;
  private volatile @Nullable RubyProc unhandledErrorHandler;
  private volatile @Nullable RubyProc longWaitHook;
  private volatile @Nullable RubyProc nestingObjection;

  RubyHost(Ruby runtime, Errors errors) {
    this.runtime = runtime;
    this.errors = errors;
    this.cleanUps = new CleanUps(errors);
    this.adoptions = new Adoptions(runtime);
  }

  @Override
  public Strand strand() {
    return Strands.of(runtime.getCurrentContext().getThread());
  }

  /** They have the class loader that a Ruby Thread has. */
  @Override
  public ThreadFactory threads(String name) {
    return DaemonThreads.named(name, runtime.getJRubyClassLoader());
  }

  @Override
  public void park(long nanos) throws InterruptedException {
    ThreadContext context = runtime.getCurrentContext();
    Parking parking = new Parking(Thread.currentThread(), nanos);
    context.getThread().executeTaskBlocking(context, parking, PARK);
  }

  void aroundLongWaits(RubyProc hook) {
    longWaitHook = hook;
  }

  @Override
  public boolean attendsLongWaits() {
    return longWaitHook != null;
  }

  @Override
  public void parkLong(long nanos) throws InterruptedException {
    RubyProc hook = longWaitHook;
    if (hook == null) {
      park(nanos);
      return;
    }
    ThreadContext context = runtime.getCurrentContext();
    long slice = Math.min(nanos, SLICE_NANOS);
    Block wait =
        Blocks.of(
            context,
            (same, unused) -> {
              try {
                park(slice);
              } catch (InterruptedException e) {
                throw Errors.rethrow(e);
              }
              return same.nil;
            });
    hook.call(context, Blocks.toProc(context, wait));
  }

  void objectToNestedWork(RubyProc objection) {
    nestingObjection = objection;
  }

  @Override
  public boolean allowsNestedWork() {
    RubyProc objection = nestingObjection;
    return objection == null || !objection.call(runtime.getCurrentContext()).isTrue();
  }

  @Override
  public Interrupter interrupter() {
    return new RubyInterrupter(this, runtime.getCurrentContext(), Thread.currentThread());
  }

  /** Runs the work so that cancelling the strand's task raises in it, at a blocking point. */
  IRubyObject interruptibly(ThreadContext context, Strand strand, Supplier<IRubyObject> work) {
    // Masks beneath this one are not the block's, and the interrupter's guard goes with it.
    RubyHash mask = RubyHash.newHash(runtime);
    mask.op_aset(context, errors.cancellationClass(), runtime.newSymbol("on_blocking"));
    Block masked =
        Blocks.of(context, (same, unused) -> Interruption.allowDuring(strand, interrupter(), work));
    return Blocks.call(context, runtime.getThread(), "handle_interrupt", masked, mask);
  }

  @Override
  public boolean isCleaningUp() {
    return cleanUps.isUnderWayIn(runtime.getCurrentContext(), Stacks.of(Thread.currentThread()));
  }

  void onUnhandledError(RubyProc handler) {
    unhandledErrorHandler = handler;
  }

  @Override
  public void reportUnhandled(Throwable error) {
    ThreadContext context = runtime.getCurrentContext();
    IRubyObject errorInfo = context.getErrorInfo();
    RubyProc handler = unhandledErrorHandler;
    try {
      if (handler != null) {
        handler.call(context, errors.toRuby(error));
        return;
      }
    } catch (Throwable handlerError) {
      warn(context, "the on_unhandled_error handler failed", handlerError);
    } finally {
      context.setErrorInfo(errorInfo);
    }
    warn(context, "a future failed and nothing read it", error);
  }

  private void warn(ThreadContext context, String headline, Throwable error) {
    try {
      IRubyObject text =
          runtime.newString("j_future: " + headline + ": " + explain(context, error));
      runtime.getGlobalVariables().get("$stderr").callMethod(context, "puts", text);
    } catch (Throwable unprintable) {
      runtime.getInstanceConfig().getError().println("j_future: " + headline + ": " + error);
    }
  }

  private String explain(ThreadContext context, Throwable error) {
    IRubyObject exception = errors.toRuby(error);
    StringBuilder text = new StringBuilder();
    text.append(exception.callMethod(context, "message"));
    text.append(" (").append(exception.getType().getName()).append(')');
    if (exception.callMethod(context, "backtrace") instanceof RubyArray<?> lines) {
      for (int i = 0; i < lines.size(); i++) {
        text.append("\n\tfrom ").append(lines.eltInternal(i));
      }
    }
    return text.toString();
  }

  @Override
  public void raiseAgain(RuntimeException signal) {
    if (signal instanceof RaiseException raised) {
      OutsideRaises.sendAgain(runtime.getCurrentContext().getThread(), raised.getException());
    }
  }

  @Override
  public void workerStarting() {
    adoptions.adoptCurrentThread();
  }

  @Override
  public void workerEnding() {
    adoptions.dropCurrentThread();
  }
}
