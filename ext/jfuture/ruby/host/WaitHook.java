package jfuture.ruby.host;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.task.Host;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Errors;
import org.jruby.RubyBoolean;
import org.jruby.RubyProc;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A framework's block around each wait. It calls the proc that it is given, once, with nil or with
 * a callable. The waiting thread runs that callable at first, and again after each {@link #rouse}.
 */
public final class WaitHook {
  private record Watch(Thread thread, AtomicBoolean due) {}

  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private volatile @Nullable RubyProc hook;

  public void set(RubyProc block) {
    hook = block;
  }

  boolean around(Host.Waiting wait, Host.Parking parking) throws InterruptedException {
    RubyProc wrap = hook;
    if (wrap == null) {
      return wait.parkingWith(parking);
    }
    ThreadContext context = wrap.getRuntime().getCurrentContext();
    Block body =
        Blocks.of(context, (same, look) -> RubyBoolean.newBoolean(same, run(wait, parking, look)));
    return wrap.call(context, Blocks.toProc(context, body)).isTrue();
  }

  public void rouse() {
    for (Watch watch : watches) {
      watch.due.set(true);
      LockSupport.unpark(watch.thread);
    }
  }

  private boolean run(Host.Waiting wait, Host.Parking parking, IRubyObject look) {
    try {
      return look.isNil() ? wait.parkingWith(parking) : runLooking(wait, parking, look);
    } catch (InterruptedException e) {
      throw Errors.rethrow(e);
    }
  }

  /** A look takes the place of a park, because a lock in it may use up the thread's unpark. */
  private boolean runLooking(Host.Waiting wait, Host.Parking parking, IRubyObject look)
      throws InterruptedException {
    Watch watch = new Watch(Thread.currentThread(), new AtomicBoolean(true));
    watches.add(watch);
    try {
      return wait.parkingWith(
          nanos -> {
            if (watch.due.getAndSet(false)) {
              look.callMethod(look.getRuntime().getCurrentContext(), "call");
            } else {
              parking.park(nanos);
            }
          });
    } finally {
      watches.remove(watch);
    }
  }
}
