package jfuture.ruby.internals;

import java.util.Arrays;
import jfuture.core.task.Interrupter;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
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
  /** Libraries take short locks in the middle of their bookkeeping, where they expect no raise. */
  private static final int LOOKS_AT_A_LOCK = 16;

  private final Errors errors;
  private final CleanUpDetector cleanUp;
  private final ThreadContext target;
  private final RubyThread rubyThread;
  private final Thread thread;
  private final @Nullable TargetedRaise raise;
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
    this.raise = TargetedRaise.at(rubyThread, thread, errors.cancelled);
  }

  @Override
  public boolean attempt() {
    if (raise == null) {
      target.runtime.getWarnings().warn("j_future: cannot interrupt a block on this JRuby");
      return true;
    }
    if (!thread.isAlive()) {
      return true;
    }
    TargetedRaise sent = ofFiber == null || raise.isSent() ? raise : ofFiber.raise;
    if (sent != null && sent.isSent()) {
      return sent.hasLanded();
    }
    ThreadContext context = target.runtime.getCurrentContext();
    // Read before the stack. A woken thread may be slow to run, and a second interrupt that it got
    // as it left its wait would land in its clean-up.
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

  /** JRuby drops a Java interrupt that misses its wait, and leaves no trace: so this repeats. */
  private void interruptJavaWait(StackTraceElement[] frames) {
    if (Arrays.equals(frames, Stacks.of(thread))) {
      javaInterruptSent = true;
      thread.interrupt();
    }
  }

  /** JRuby would pass a raise on to the Fiber wherever it stands, which can lose its answer. */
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
    return isSpared(kind) || cleanUp.mayBeUnderWayIn(target, frames) ? WaitKind.BUSY : kind;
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
    if (raise != null) {
      raise.withdraw();
    }
  }
}
