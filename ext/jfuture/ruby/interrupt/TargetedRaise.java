package jfuture.ruby.interrupt;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Supplier;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.JrubyFields;
import jfuture.ruby.support.Blocks;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyThread;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A Thread#raise that lands either in the very wait that it was aimed at, or nowhere. A plain one
 * lands wherever the thread has got to by then, which may be in an ensure clause, or just after it
 * has taken a lock.
 *
 * <p>A thread that leaves a wait with an exception pending first reads its Thread.handle_interrupt
 * masks, which JRuby keeps in a Vector. So while the sender holds that Vector's monitor, the thread
 * cannot get past its wait: it is pinned. The sender queues the exception, checks again where the
 * thread is, and takes the exception back if that is the wrong place. It also replaces the thread's
 * innermost mask with a guard, through which the thread learns that decision.
 */
final class TargetedRaise {
  private record Sent(IRubyObject error, boolean waitTakes) {}

  private final RubyThread target;
  private final Thread thread;
  private final RubyClass errorClass;
  private final List<RubyHash> masks;
  private final Queue<IRubyObject> pending;
  private @Nullable RubyHash guard;

  /** The error that was sent. It is null before one is sent, and after it has been taken back. */
  private volatile @Nullable Sent lastSent;

  @SuppressWarnings("unchecked")
  TargetedRaise(RubyThread target, Thread thread, RubyClass errorClass) {
    this.target = target;
    this.thread = thread;
    this.errorClass = errorClass;
    this.masks = (List<RubyHash>) Objects.requireNonNull(JrubyFields.MASKS.read(target));
    this.pending = AsyncRaises.pending(target);
  }

  /** Whether the thread's own masks put this error off. */
  boolean isMasked(ThreadContext context) {
    List<IRubyObject> ancestors = errorClass.getAncestorList();
    synchronized (masks) {
      for (int i = masks.size() - 1; i >= 0; i--) {
        for (IRubyObject type : ancestors) {
          IRubyObject timing = masks.get(i).op_aref(context, type);
          if (!timing.isNil()) {
            return timing.asJavaString().equals("never");
          }
        }
      }
    }
    return false;
  }

  boolean isSent() {
    return lastSent != null;
  }

  boolean hasLanded() {
    Sent sent = lastSent;
    return sent != null && !pending.contains(sent.error()) && isSent();
  }

  /**
   * Pins the thread and checks where it is. The error is sent only if the thread is in one of
   * Ruby's waits.
   */
  void send(ThreadContext context, IRubyObject error, Supplier<WaitKind> look) {
    // Take the two locks in the same order as Thread.stop does, to avoid a deadlock.
    synchronized (target) {
      synchronized (masks) {
        if (isAnyPending() || isMasked(context)) {
          return;
        }
        postGuard(context);
        pending.add(error);
        try {
          wake(error, look.get());
        } finally {
          if (lastSent == null) {
            pending.remove(error);
          }
        }
      }
    }
  }

  private void wake(IRubyObject error, WaitKind kind) {
    if (kind == WaitKind.QUEUE_WAIT || kind == WaitKind.LOCK_WAIT) {
      // Send exactly one Java interrupt. If the flag is still set when the wait ends, the wait has
      // ended by itself, and has got its item or its lock.
      lastSent = new Sent(error, true);
      thread.interrupt();
    } else if (kind == WaitKind.RUBY_WAIT) {
      lastSent = new Sent(error, false);
      target.interrupt();
    }
  }

  /** Called by the thread itself. An error that has landed stays sent. */
  void withdraw() {
    Sent sent = lastSent;
    if (sent != null && pending.contains(sent.error())) {
      lastSent = null;
      pending.remove(sent.error());
    }
  }

  /**
   * Replaces the thread's innermost mask with the guard. The guard goes when the thread pops that
   * mask. If the thread had no mask, it stays until the thread ends.
   */
  @SuppressWarnings("ReferenceEquality")
  private void postGuard(ThreadContext context) {
    if (masks.isEmpty()) {
      masks.add(RubyHash.newHash(context.runtime));
    }
    int last = masks.size() - 1;
    RubyHash mask = masks.get(last);
    if (mask != guard) {
      Block lookUp =
          Blocks.of(context, (same, pair) -> timing(same, mask, ((RubyArray<?>) pair).last()));
      guard = (RubyHash) Blocks.call(context, context.runtime.getHash(), "new", lookUp);
      masks.set(last, guard);
    }
  }

  private IRubyObject timing(ThreadContext context, RubyHash mask, IRubyObject type) {
    if (!errorClass.equals(type) || !thread.equals(Thread.currentThread())) {
      return mask.op_aref(context, type);
    }
    // Clear the Java interrupt. If it stayed set, it would end the next wait, or close the next
    // Java channel that the thread uses.
    boolean waitEndedByItself = Thread.interrupted();
    Sent sent = lastSent;
    if (sent != null && sent.waitTakes() && waitEndedByItself) {
      // The wait has got its item or its lock. JRuby would raise all the same, and so lose the item
      // or hold the lock for ever.
      withdraw();
    }
    return context.runtime.newSymbol(isAnyPending() ? "immediate" : "never");
  }

  private boolean isAnyPending() {
    return pending.stream().anyMatch(errorClass::isInstance);
  }
}
