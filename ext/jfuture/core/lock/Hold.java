package jfuture.core.lock;

import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** One call's hold of one lock. */
public final class Hold {
  final Holder holder;

  /** The holder's thread, or the coroutine of it that has made the call. */
  final ThreadState caller;

  final Use use;
  final @Nullable Pass passes;

  /** The holder's call around this one. */
  @Nullable Hold outer;

  /** Null once the call is over, because a pass may keep this hold alive for long. */
  @Nullable Object target;

  /** Null unless other threads can see it. Written under that stripe's monitor. */
  @Nullable Stripe stripe;

  /** Whether a future was made in this very call, and the call is still under way. */
  volatile boolean hasGivenPass;

  volatile boolean wasLent;

  Hold(Holder holder, ThreadState caller, Object target, Use use) {
    this.holder = holder;
    this.caller = caller;
    this.target = target;
    this.use = use;
    this.passes = holder.passes;
    this.outer = holder.innermost;
  }

  /** Whether another thread has used the object while this call was waiting. */
  public boolean wasLent() {
    return wasLent;
  }

  @SuppressWarnings("ReferenceEquality") // The object's own equals would call the library.
  boolean isOfSameLockAs(Hold other) {
    return target == other.target && (use == Use.MEMO) == (other.use == Use.MEMO);
  }

  boolean mayPass(Hold other) {
    return (use == Use.JOIN && other.use == Use.JOIN)
        || Pass.anyOpen(passes, call -> call.isWithin(other));
  }

  private boolean isWithin(Hold other) {
    for (Hold call = this; call != null; call = call.outer) {
      if (call.equals(other)) {
        return true;
      }
    }
    return false;
  }
}
