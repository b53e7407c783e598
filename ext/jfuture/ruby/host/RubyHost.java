package jfuture.ruby.host;

import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.pool.Pools;
import jfuture.core.task.Engine;
import jfuture.core.task.Host;
import jfuture.core.task.Interrupter;
import jfuture.core.task.Interruption;
import jfuture.core.task.ThreadState;
import jfuture.core.util.DaemonThreads;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.ExitHook;
import jfuture.ruby.internals.Stacks;
import jfuture.ruby.interrupt.AsyncRaises;
import jfuture.ruby.interrupt.CleanUpDetector;
import jfuture.ruby.interrupt.RubyInterrupter;
import jfuture.ruby.request.Requests;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Errors;
import jfuture.ruby.support.ThreadStates;
import org.jruby.Ruby;
import org.jruby.RubyHash;
import org.jruby.RubyThread;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Serves the core from a JRuby runtime. */
public final class RubyHost implements Host {
  /** A wait that Timeout.timeout, Thread#raise and Thread#kill can reach. */
  private record Park(Thread thread) implements RubyThread.Task<Long, Boolean> {
    @Override
    public Boolean run(ThreadContext context, Long nanos) throws InterruptedException {
      if (nanos == Durations.FOREVER) {
        LockSupport.park();
      } else {
        LockSupport.parkNanos(nanos);
      }
      if (Thread.interrupted()) {
        throw new InterruptedException("interrupted while waiting for a future");
      }
      return true;
    }

    @Override
    public void wakeup(RubyThread target, @Nullable Long nanos) {
      LockSupport.unpark(thread);
    }
  }

  private static final String KEY = "j_future_host";

  public final Pools pools;
  public final Engine engine;
  public final Requests requests;
  public final Errors errors;
  public final CleanUpDetector cleanUpDetector;
  final ThreadRegistration registration;
  public final ErrorReports reports;
  public final WaitHook waitHook = new WaitHook();
  public final Teardown teardown = new Teardown(this);
  final Ruby runtime;

  public RubyHost(Errors errors, CleanUpDetector cleanUpDetector) {
    this.runtime = errors.runtime;
    this.errors = errors;
    this.cleanUpDetector = cleanUpDetector;
    this.reports = new ErrorReports(errors);
    this.registration = new ThreadRegistration(runtime);
    this.pools = new Pools(this);
    this.engine = pools.engine;
    this.requests = new Requests(engine);
    runtime.getBasicObject().setInternalVariable(KEY, this);
    ExitHook.install(runtime, teardown::run);
  }

  /**
   * Finds a runtime's host. A proxy looks its host up here, because a field for it would make each
   * proxy a quarter larger.
   */
  public static RubyHost of(Ruby runtime) {
    return (RubyHost) runtime.getBasicObject().getInternalVariable(KEY);
  }

  /** Finds the host through a cell, which is quicker than through the runtime. */
  public static RubyHost of(Cell<?> cell) {
    return (RubyHost) ((Engine) cell.environment).host;
  }

  @Override
  public ThreadState thread() {
    return ThreadStates.of(runtime.getCurrentContext().getThread());
  }

  /**
   * Returns JRuby's context for the calling thread. It is cached only for a pool's worker, because
   * only a worker's end is seen, when the cache can be cleared.
   */
  public ThreadContext contextOf(ThreadState thread) {
    if (thread.hostsRecord instanceof ThreadContext known) {
      return known;
    }
    ThreadContext context = runtime.getCurrentContext();
    if (thread.isWorker()) {
      thread.hostsRecord = context;
    }
    return context;
  }

  /** Makes daemon threads with the same class loader as a Ruby Thread has. */
  @Override
  public ThreadFactory threads(String name) {
    return DaemonThreads.named(name, runtime.getJRubyClassLoader());
  }

  void park(long nanos) throws InterruptedException {
    ThreadContext context = runtime.getCurrentContext();
    context.getThread().executeTaskBlocking(context, nanos, new Park(Thread.currentThread()));
  }

  @Override
  public boolean attend(Waiting wait) throws InterruptedException {
    return waitHook.around(wait, this::park);
  }

  @Override
  public Interrupter interrupter() {
    return new RubyInterrupter(
        errors, cleanUpDetector, runtime.getCurrentContext(), Thread.currentThread());
  }

  /** Runs the work so that cancelling the thread's task raises in it, at a blocking point. */
  public IRubyObject interruptibly(
      ThreadContext context, ThreadState thread, Supplier<IRubyObject> work) {
    // Push a new interrupt mask. It overrides masks that other code on this thread has set, and
    // popping it also removes the guard that TargetedRaise may put in its place.
    RubyHash mask = RubyHash.newHash(runtime);
    mask.op_aset(context, errors.cancelled, runtime.newSymbol("on_blocking"));
    Block masked =
        Blocks.of(context, (same, unused) -> Interruption.allowDuring(thread, interrupter(), work));
    return Blocks.call(context, runtime.getThread(), "handle_interrupt", masked, mask);
  }

  @Override
  public boolean isCleaningUp() {
    return cleanUpDetector.isUnderWayIn(
        runtime.getCurrentContext(), Stacks.of(Thread.currentThread()));
  }

  @Override
  public void reportUnhandled(Throwable error, @Nullable Object origin) {
    reports.report(error, origin);
  }

  @Override
  public void raiseAgain(RuntimeException signal) {
    if (signal instanceof RaiseException raised) {
      AsyncRaises.sendAgain(runtime.getCurrentContext().getThread(), raised.getException());
    }
  }

  @Override
  public void workerStarting() {
    registration.register();
  }

  @Override
  public void workerEnding() {
    registration.unregister();
  }
}
