package jfuture.ruby.host;

import jfuture.core.task.Host;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Errors;
import org.jruby.RubyBoolean;
import org.jruby.RubyProc;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;

/** A framework's block around each wait. It is given a proc, which it calls once to do the wait. */
public final class WaitHook {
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
        Blocks.of(context, (same, unused) -> RubyBoolean.newBoolean(same, run(wait, parking)));
    return wrap.call(context, Blocks.toProc(context, body)).isTrue();
  }

  private static boolean run(Host.Waiting wait, Host.Parking parking) {
    try {
      return wait.parkingWith(parking);
    } catch (InterruptedException e) {
      throw Errors.rethrow(e);
    }
  }
}
