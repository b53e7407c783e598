package jfuture.ruby.proxy;

import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Marshal writes a future as the class name JFuture and its value's own dump, and loads that as the
 * plain value. This is a stored format: {@code JFuture._load} must always read it.
 */
public final class Marshalling {
  private static final String DUMP = "_dump";

  private Marshalling() {}

  static void define(RubyClass futureClass) {
    new Definitions(futureClass).definePrivate(DUMP, 1, 1, Marshalling::dump);
    Definitions.functionsOf(futureClass)
        .define("_load", 1, 1, call -> marshal(call, "load", call.arg(0)));
  }

  private static IRubyObject dump(Call call) {
    return marshal(call, "dump", FutureProxy.unwrap(call.context(), call.self()));
  }

  public static boolean isHook(String name) {
    return name.equals(DUMP) || name.equals("marshal_dump");
  }

  /** The value's own marshal_dump is hidden: it would be loaded into a JFuture, not the value. */
  static boolean respondsTo(String hook) {
    return hook.equals(DUMP);
  }

  private static IRubyObject marshal(Call call, String verb, IRubyObject argument) {
    return call.context().runtime.getMarshal().callMethod(call.context(), verb, argument);
  }
}
