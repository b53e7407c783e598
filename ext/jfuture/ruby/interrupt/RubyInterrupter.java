package jfuture.ruby.interrupt;

import java.util.Arrays;
import jfuture.core.task.Interrupter;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.Stacks;
import jfuture.ruby.support.Errors;
import jfuture.ruby.support.ThreadStates;
import org.jruby.RubyThread;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;

/**
 * Raises a cancellation in a Ruby thread that is blocked. Ruby's waits need a raise and Java's need
 * a Java interrupt, and each does harm in the other kind, so it looks before it acts.
 */
public final class RubyInterrupter implements Interrupter {
  /**
   * How many attempts in a row must find the thread at a lock before it is interrupted there.
   * Libraries take short locks in the middle of their bookkeeping, and do not expect an error at
   * those.
   */
  private static final int LOOKS_AT_A_LOCK = 16;

  private final Errors errors;
  private final CleanUpDetector cleanUp;
  private final ThreadContext target;
  private final RubyThread rubyThread;
  private final Thread thread;
  private final TargetedRaise raise;
  private boolean javaInterruptSent;
  private int looksAtLock;
  private @Nullable RubyInterrupter ofFiber;

  public RubyInterrupter(
      Errors errors, CleanUpDetector cleanUp, ThreadContext target, Thread thread) {
    this.errors = errors;
    this.cleanUp = cleanUp;
    this.target = target;
    this.rubyThread = target.getThread();
    this.thread = thread;
    this.raise = new TargetedRaise(rubyThread, thread, errors.cancelled);
  }

  @Override
  public boolean attempt() {
    if (!thread.isAlive()) {
      return true;
    }
    TargetedRaise sent = ofFiber == null || raise.isSent() ? raise : ofFiber.raise;
    if (sent.isSent()) {
      return sent.hasLanded();
    }
    ThreadContext context = target.runtime.getCurrentContext();
    // Read this before the stack. A thread that has been interrupted may be slow to wake, and a
    // second interrupt would then hit its clean-up code.
    boolean isWaking = thread.isInterrupted();
    StackTraceElement[] frames = Stacks.of(thread);
    WaitKind kind = WaitKind.of(frames);
    looksAtLock = kind == WaitKind.LOCK_WAIT ? looksAtLock + 1 : 0;
    if (isSpared(kind) || raise.isMasked(context) || cleanUp.isUnderWayIn(target, frames)) {
      return false;
    }
    if (kind == WaitKind.FIBER_WAIT) {
      attemptInFiber();
    } else if (kind != WaitKind.JAVA_WAIT) {
      RaiseException error = errors.cancellation("the block was interrupted");
      raise.send(context, error.getException(), this::lookAtPinnedThread);
    } else if (!isWaking) {
      interruptJavaWait(frames);
    }
    return false;
  }

  /**
   * Sends a Java interrupt if the thread is still in the same wait. JRuby drops such an interrupt
   * without a trace if it misses the wait, so the caller goes on trying.
   */
  private void interruptJavaWait(StackTraceElement[] frames) {
    if (Arrays.equals(frames, Stacks.of(thread))) {
      javaInterruptSent = true;
      thread.interrupt();
    }
  }

  /**
   * Interrupts the Fiber that the thread has resumed, with the same care as a thread. A raise in
   * the resumer would reach the Fiber wherever it is, and could lose the Fiber's result.
   */
  private void attemptInFiber() {
    RubyThread fiber = Fibers.runningFor(rubyThread);
    ThreadContext context = fiber == null ? null : fiber.getContext();
    Thread fiberThread = fiber == null ? null : fiber.getNativeThread();
    if (context == null || fiberThread == null) {
      return;
    }
    ThreadState state = ThreadStates.find(context.getThread());
    if (state != null && !state.takesInterruptsOfResumer()) {
      return;
    }
    if (ofFiber == null || !ofFiber.target.equals(context)) {
      ofFiber = new RubyInterrupter(errors, cleanUp, context, fiberThread);
    }
    ofFiber.attempt();
  }

  private WaitKind lookAtPinnedThread() {
    StackTraceElement[] frames = Stacks.of(thread);
    WaitKind kind = WaitKind.of(frames);
    return isSpared(kind) || cleanUp.isUnderWayIn(target, frames) ? WaitKind.BUSY : kind;
  }

  private boolean isSpared(WaitKind kind) {
    return kind == WaitKind.BUSY || (kind == WaitKind.LOCK_WAIT && looksAtLock < LOOKS_AT_A_LOCK);
  }

  @Override
  public void kill() {
    rubyThread.kill();
  }

  @Override
  public void withdraw() {
    if (javaInterruptSent) {
      javaInterruptSent = false;
      Thread.interrupted();
    }
    raise.withdraw();
  }
}
