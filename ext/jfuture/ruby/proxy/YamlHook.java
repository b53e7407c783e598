package jfuture.ruby.proxy;

import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Makes Psych dump a future's value itself. Left alone, it would hand the proxy of a String to its
 * emitter, which takes nothing but a real one.
 */
final class YamlHook {
  private static final String HOOK = "encode_with";

  private YamlHook() {}

  static void define(RubyClass futureClass) {
    DynamicMethod forwarder = Forwarders.shared(futureClass, HOOK);
    new Definitions(futureClass).defineForwarding(HOOK, 0, call -> encode(call, forwarder));
  }

  private static IRubyObject encode(Call call, DynamicMethod forwarder) {
    IRubyObject value = FutureProxy.unwrap(call.context(), call.self());
    if (call.args().length != 1
        || !call.arg(0).getType().getName().equals("Psych::Coder")
        || value.getMetaClass().isMethodBound(HOOK, true)) {
      return call.passTo(forwarder);
    }
    IRubyObject[] untagged = {call.context().nil, value};
    return call.arg(0).callMethod(call.context(), "represent_object", untagged);
  }

  static boolean isOffered(ThreadContext context, String name) {
    return name.equals(HOOK) && context.runtime.getObject().hasConstant("Psych");
  }
}
