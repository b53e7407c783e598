package jfuture.ruby.request;

import jfuture.core.util.Nullable;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * When a future was made, and by whom. It is kept as an internal variable, because a field would
 * make every future larger, also where there are no requests.
 */
public record Birth(long moment, @Nullable RequestPart maker, boolean isOnDemand) {
  private static final String KEY = "j_future_birth";
  private static final Birth UNKNOWN = new Birth(0, null, false);

  public static Birth of(IRubyObject future) {
    return future.getInternalVariables().getInternalVariable(KEY) instanceof Birth birth
        ? birth
        : UNKNOWN;
  }

  void recordOn(IRubyObject future) {
    future.getInternalVariables().setInternalVariable(KEY, this);
  }

  /**
   * Whether that part would already have this future's value, in the program without futures. A
   * block must not wait for any other future, because those include its own, and the ones that are
   * waiting for it.
   */
  public boolean precedes(RequestPart part) {
    return !part.isBlock() || moment < part.blockMade || part.equals(maker);
  }
}
