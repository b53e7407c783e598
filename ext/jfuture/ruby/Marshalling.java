package jfuture.ruby;

import org.jruby.RubyClass;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Marshal writes a future as the class name JFuture and its value's own dump, and loads that as the
 * plain value. This is a stored format: {@code JFuture._load} must always read it.
 */
final class Marshalling {
  private static final String DUMP = "_dump";

  private Marshalling() {}

  static void define(RubyClass futureClass) {
    Definitions.methodsOf(futureClass)
        .definePrivate(
            DUMP,
            1,
            1,
            (context, self, args, block) ->
                marshal(context, "dump", FutureProxy.unwrap(context, self)));
    Definitions.functionsOf(futureClass)
        .define("_load", 1, 1, (context, self, args, block) -> marshal(context, "load", args[0]));
  }

  static boolean isHook(String name) {
    return name.equals(DUMP) || name.equals("marshal_dump");
  }

  /** The value's own marshal_dump is hidden: it would be loaded into a JFuture, not the value. */
  static boolean respondsTo(String hook) {
    return hook.equals(DUMP);
  }

  private static IRubyObject marshal(ThreadContext context, String verb, IRubyObject argument) {
    return context.runtime.getMarshal().callMethod(context, verb, argument);
  }
}
