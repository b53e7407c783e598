package jfuture.ruby;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.Host;
import jfuture.core.Nullable;
import org.jruby.RubyProc;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A framework's block around each wait. It calls the proc that it is given, once, with nil or with
 * a callable. The waiting thread runs that callable at first, and again after each {@link #rouse}.
 */
final class WaitHook {
  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private volatile @Nullable RubyProc hook;

  void set(RubyProc block) {
    hook = block;
  }

  boolean isSet() {
    return hook != null;
  }

  boolean around(ThreadContext context, Host.Waiting wait, Host.Parking parking) {
    Block body =
        Blocks.of(
            context,
            (same, look) -> {
              try {
                boolean ended =
                    look.isNil()
                        ? wait.parkingWith(parking)
                        : new Watch(same, look, parking).during(wait);
                return ended ? same.tru : same.fals;
              } catch (InterruptedException e) {
                throw Errors.rethrow(e);
              }
            });
    return Objects.requireNonNull(hook).call(context, Blocks.toProc(context, body)).isTrue();
  }

  void rouse() {
    watches.forEach(Watch::rouse);
  }

  private final class Watch implements Host.Parking {
    private final Thread thread = Thread.currentThread();
    private final AtomicBoolean due = new AtomicBoolean(true);
    private final ThreadContext context;
    private final IRubyObject look;
    private final Host.Parking parking;

    Watch(ThreadContext context, IRubyObject look, Host.Parking parking) {
      this.context = context;
      this.look = look;
      this.parking = parking;
    }

    boolean during(Host.Waiting wait) throws InterruptedException {
      watches.add(this);
      try {
        return wait.parkingWith(this);
      } finally {
        watches.remove(this);
      }
    }

    /** A look takes the place of a park, because a lock in it may use up the thread's unpark. */
    @Override
    public void park(long nanos) throws InterruptedException {
      if (due.getAndSet(false)) {
        look.callMethod(context, "call");
      } else {
        parking.park(nanos);
      }
    }

    void rouse() {
      due.set(true);
      LockSupport.unpark(thread);
    }
  }
}
