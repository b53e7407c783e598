package jfuture.ruby.proxy;

import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Has Marshal and Psych write a future as its value. Marshal writes the class name JFuture around
 * the value's own dump. That is a stored format: {@code JFuture._load} must always read it.
 */
public final class Serialization {
  private static final String DUMP = "_dump";
  private static final String ENCODE = "encode_with";

  private Serialization() {}

  static void define(RubyClass futureClass) {
    DynamicMethod forwarder = Forwarders.shared(futureClass, ENCODE);
    new Definitions(futureClass)
        .definePrivate(DUMP, 1, 1, Serialization::dump)
        .defineForwarding(ENCODE, 0, call -> encode(call, forwarder));
    Definitions.functionsOf(futureClass)
        .define("_load", 1, 1, call -> marshal(call, "load", call.arg(0)));
  }

  public static boolean isMarshalHook(String name) {
    return name.equals(DUMP) || name.equals("marshal_dump");
  }

  /**
   * Offers Marshal only {@code _dump}. If it saw the value's own marshal_dump, it would later load
   * that data into a JFuture, and not into the value's class.
   */
  static boolean offersToMarshal(String hook) {
    return hook.equals(DUMP);
  }

  static boolean offersToPsych(ThreadContext context, String name) {
    return name.equals(ENCODE) && context.runtime.getObject().hasConstant("Psych");
  }

  private static IRubyObject dump(Call call) {
    return marshal(call, "dump", FutureProxy.unwrap(call.context(), call.self()));
  }

  private static IRubyObject marshal(Call call, String verb, IRubyObject argument) {
    return call.context().runtime.getMarshal().callMethod(call.context(), verb, argument);
  }

  /**
   * Has Psych write the value. Otherwise it would pass a future of a String to its emitter, which
   * accepts only a real String.
   */
  private static IRubyObject encode(Call call, DynamicMethod forwarder) {
    IRubyObject value = FutureProxy.unwrap(call.context(), call.self());
    if (call.args().length != 1
        || !call.arg(0).getType().getName().equals("Psych::Coder")
        || value.getMetaClass().isMethodBound(ENCODE, true)) {
      return call.passTo(forwarder);
    }
    IRubyObject[] untagged = {call.context().nil, value};
    return call.arg(0).callMethod(call.context(), "represent_object", untagged);
  }
}
