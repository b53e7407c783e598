package jfuture.ruby;

import java.util.Arrays;
import java.util.List;
import jfuture.core.Interrupter;
import jfuture.core.Nullable;
import org.jruby.RubyThread;
import org.jruby.exceptions.RaiseException;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Raises a cancellation in a Ruby thread that is blocked. Ruby's waits need Thread#raise and Java's
 * need a Java interrupt, and each does harm in the other kind, so it looks before it acts.
 */
final class RubyInterrupter implements Interrupter {
  private enum Activity {
    BUSY,
    RUBY_WAIT,
    JAVA_WAIT
  }

  private static final List<String> BELOW_RUBY_CODE =
      List.of("java.", "jdk.", "sun.", "jnr.", "com.kenai.", "org.jruby.");

  private final RubyHost host;
  private final ThreadContext target;
  private final RubyThread rubyThread;
  private final Thread thread = Thread.currentThread();
  private @Nullable RaiseException raised;
  private boolean javaInterruptSent;

  RubyInterrupter(RubyHost host, ThreadContext target) {
    this.host = host;
    this.target = target;
    this.rubyThread = target.getThread();
  }

  @Override
  public boolean attempt() {
    ThreadContext context = target.runtime.getCurrentContext();
    if (!thread.isAlive()) {
      return true;
    }
    if (raised != null) {
      return !rubyThread.callMethod(context, "pending_interrupt?").isTrue();
    }

    send(context, look());
    return false;
  }

  private Activity look() {
    StackTraceElement[] frames = thread.getStackTrace();
    Activity activity = activity(frames);
    boolean spared = activity == Activity.BUSY || host.cleanUps.isUnderWayIn(target, frames);
    // The verdict is on that one wait: if the thread has moved on, it is out of date.
    return spared || !Arrays.equals(frames, thread.getStackTrace()) ? Activity.BUSY : activity;
  }

  private void send(ThreadContext context, Activity activity) {
    if (activity == Activity.RUBY_WAIT) {
      raised = host.errors.cancellation("the block was interrupted");
      rubyThread.callMethod(context, "raise", raised.getException());
    } else if (activity == Activity.JAVA_WAIT) {
      // JRuby drops a Java interrupt that misses its wait, and leaves no trace: so this repeats.
      javaInterruptSent = true;
      thread.interrupt();
    }
  }

  private Activity activity(StackTraceElement[] frames) {
    Thread.State state = thread.getState();
    boolean parked = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    for (StackTraceElement frame : frames) {
      String type = frame.getClassName();
      if (type.startsWith("jfuture.")) {
        // A wait for a future notices the cancellation by itself.
        return Activity.BUSY;
      }
      if (type.startsWith("org.jruby.RubyThread")) {
        return parked || frames[0].isNativeMethod() ? Activity.RUBY_WAIT : Activity.BUSY;
      }
      if (type.startsWith("org.jruby.ir.")
          || BELOW_RUBY_CODE.stream().noneMatch(type::startsWith)) {
        break;
      }
    }
    // Java I/O is left alone: an interrupt would close its channel, which others may share.
    return parked ? Activity.JAVA_WAIT : Activity.BUSY;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void withdraw() {
    if (javaInterruptSent) {
      javaInterruptSent = false;
      Thread.interrupted();
    }
    RaiseException sent = raised;
    if (sent == null) {
      return;
    }
    IRubyObject errorInfo = target.getErrorInfo();
    try {
      rubyThread.blockingThreadPoll(target);
    } catch (RaiseException landed) {
      if (landed.getException() != sent.getException()) {
        throw landed;
      }
      target.setErrorInfo(errorInfo);
      raised = null;
    }
  }
}
