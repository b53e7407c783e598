package jfuture.ruby;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jfuture.core.Engine;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Makes a future answer as its value does, also where Ruby would not use method_missing. */
final class ProxyMethods {
  private static final Set<String> OWN_METHODS = Set.of("is_done?", "on_complete");
  private static final List<String> INHERITED =
      List.of("==", "!=", "!", "instance_eval", "instance_exec");

  /** Ruby calls these itself once respond_to? admits to them, private or not. */
  static final Set<String> IMPLICIT_CONVERSIONS =
      Set.of("to_ary", "to_a", "to_str", "to_hash", "to_int", "to_proc", "to_io", "to_path");

  private final RubyClass futureClass;
  private final Engine engine;
  private final DynamicMethod respondTo;
  private final DynamicMethod send;
  private final DynamicMethod ownSend;

  private ProxyMethods(Extension extension) {
    futureClass = extension.futureClass;
    engine = extension.engine;
    respondTo = Forwarders.shared(futureClass, "respond_to?");
    send = Forwarders.shared(futureClass, "__send__");
    ownSend = futureClass.searchMethod("__send__");
  }

  static void define(Extension extension) {
    RubyClass type = extension.futureClass;
    ProxyMethods proxy = new ProxyMethods(extension);
    Map<String, DynamicMethod> uninstalled = new HashMap<>();
    Coercion.STRICT_FORMS
        .keySet()
        .forEach(name -> uninstalled.put(name, Forwarders.shared(type, name)));
    MethodInstaller.define(
        type,
        uninstalled,
        name -> Forwarders.dedicated(type, name),
        name -> Forwarders.shared(type, name));
    Definitions methods = Definitions.methodsOf(type);
    INHERITED.forEach(name -> methods.add(name, Forwarders.dedicated(type, name)));
    methods
        .define("respond_to?", 0, Definitions.MANY, proxy::respondTo)
        .definePrivate("respond_to_missing?", 2, 2, proxy::respondToMissing)
        .defineForwarding("__send__", 0, proxy::send);
    Coercion.define(type);
    Marshalling.define(type);
    YamlHook.define(type);
  }

  private IRubyObject respondTo(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    if (args.length > 2 || !startsWithName(args)) {
      return respondTo.call(context, self, futureClass, "respond_to?", args, block);
    }
    String name = args[0].asJavaString();
    if (isOwn(self, name) || YamlHook.isOffered(context, name)) {
      return context.tru;
    }
    boolean includesPrivate = args.length == 2 && args[1].isTrue();
    if (includesPrivate && Marshalling.isHook(name)) {
      return RubyBoolean.newBoolean(context, Marshalling.respondsTo(name));
    }
    RubyClass valueType = FutureProxy.unwrap(context, self).getMetaClass();
    // Active Record's private to_ary is one: admitting to it would make flatten call it, and fail.
    boolean publicOnly = !includesPrivate || IMPLICIT_CONVERSIONS.contains(name);
    if (valueType.searchMethod("respond_to?").isUndefined()) {
      return RubyBoolean.newBoolean(context, valueType.isMethodBound(name, publicOnly));
    }
    IRubyObject[] asked = publicOnly ? new IRubyObject[] {args[0]} : args;
    return respondTo.call(context, self, futureClass, "respond_to?", asked, block);
  }

  /** Asked by {@code defined?}, as in Forwardable; and, with a true flag, before a conversion. */
  private IRubyObject respondToMissing(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    if (!args[1].isTrue()) {
      // defined? would swallow a failure, which the call that follows raises.
      return Awaiting.hasFailed(context, ((FutureProxy) self).cell(engine))
          ? context.tru
          : respondTo(context, self, args, block);
    }
    return RubyBoolean.newBoolean(
        context,
        respondTo(context, self, args, block).isTrue()
            && Coercion.mayConvert(
                context, FutureProxy.unwrap(context, self), args[0].asJavaString()));
  }

  private IRubyObject send(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    String name = startsWithName(args) ? args[0].asJavaString() : "";
    DynamicMethod method = isOwn(self, name) || name.equals("initialize") ? ownSend : send;
    return method.call(context, self, futureClass, "__send__", args, block);
  }

  /** A call that does not is left to the value, so that the complaint is the value's. */
  private static boolean startsWithName(IRubyObject[] args) {
    return args.length > 0 && (args[0] instanceof RubySymbol || args[0] instanceof RubyString);
  }

  /** The future's own two methods, and any that a subclass adds. */
  private boolean isOwn(IRubyObject self, String name) {
    if (OWN_METHODS.contains(name)) {
      return true;
    }
    RubyClass type = self.getMetaClass();
    return !type.equals(futureClass)
        && !type.searchMethod(name).equals(futureClass.searchMethod(name));
  }
}
