package jfuture.ruby;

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
    Definitions.methodsOf(futureClass)
        .defineForwarding(
            HOOK,
            0,
            (context, self, args, block) -> {
              IRubyObject value = FutureProxy.unwrap(context, self);
              if (args.length != 1
                  || !args[0].getType().getName().equals("Psych::Coder")
                  || value.getMetaClass().isMethodBound(HOOK, true)) {
                return forwarder.call(context, self, futureClass, HOOK, args, block);
              }
              return args[0].callMethod(
                  context, "represent_object", new IRubyObject[] {context.nil, value});
            });
  }

  static boolean isOffered(ThreadContext context, String name) {
    return name.equals(HOOK) && context.runtime.getObject().hasConstant("Psych");
  }
}
