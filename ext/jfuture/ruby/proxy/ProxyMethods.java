package jfuture.ruby.proxy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Makes a future answer as its value does, also where Ruby would not use method_missing. */
public record ProxyMethods(
    RubyClass futureClass, DynamicMethod respondTo, DynamicMethod send, DynamicMethod ownSend) {
  public static final Set<String> OWN_METHODS = Set.of("is_done?", "on_complete");
  private static final List<String> INHERITED =
      List.of("==", "!=", "!", "__id__", "instance_eval", "instance_exec");

  /**
   * Ruby calls these conversions by itself if respond_to? says that they exist, even if they are
   * private.
   */
  public static final Set<String> IMPLICIT_CONVERSIONS =
      Set.of("to_ary", "to_a", "to_str", "to_hash", "to_int", "to_proc", "to_io", "to_path");

  public static void define(RubyClass type) {
    Function<String, DynamicMethod> shared = name -> Forwarders.shared(type, name);
    DynamicMethod ownSend = type.searchMethod("__send__");
    var proxy =
        new ProxyMethods(type, shared.apply("respond_to?"), shared.apply("__send__"), ownSend);
    Map<String, DynamicMethod> uninstalled = new HashMap<>();
    Coercion.STRICT_FORMS.keySet().forEach(name -> uninstalled.put(name, shared.apply(name)));
    new MethodInstaller(type, uninstalled, name -> Forwarders.dedicated(type, name), shared)
        .define();
    Definitions methods = new Definitions(type);
    INHERITED.forEach(name -> methods.add(name, Forwarders.dedicated(type, name)));
    methods
        .define("respond_to?", 0, Definitions.MANY, proxy::respondTo)
        .definePrivate("respond_to_missing?", 2, 2, proxy::respondToMissing)
        .defineForwarding("__send__", 0, proxy::send)
        .define("equal?", 1, 1, ProxyMethods::isSame)
        .define("coerce", 1, 1, Coercion::coerce);
    Serialization.define(type);
  }

  private static IRubyObject isSame(Call call) {
    ThreadContext context = call.context();
    if (call.self() == call.arg(0)) {
      return context.tru;
    }
    IRubyObject value = FutureProxy.seen(call.self());
    return value instanceof FutureProxy
        ? context.fals
        : value.callMethod(context, "equal?", FutureProxy.seen(call.arg(0)));
  }

  private IRubyObject respondTo(Call call) {
    ThreadContext context = call.context();
    IRubyObject[] args = call.args();
    if (args.length > 2 || !startsWithName(args)) {
      return call.passTo(respondTo);
    }
    String name = args[0].asJavaString();
    if (isOwn(call.self(), name) || Serialization.offersToPsych(context, name)) {
      return context.tru;
    }
    boolean includesPrivate = args.length == 2 && args[1].isTrue();
    if (includesPrivate && Serialization.isMarshalHook(name)) {
      return RubyBoolean.newBoolean(context, Serialization.offersToMarshal(name));
    }
    RubyClass valueType = FutureProxy.unwrap(context, call.self()).getMetaClass();
    // Deny a private conversion. Active Record has a private to_ary, for example, which flatten
    // would call through the future, and fail.
    boolean publicOnly = !includesPrivate || IMPLICIT_CONVERSIONS.contains(name);
    if (valueType.searchMethod("respond_to?").isUndefined()) {
      return RubyBoolean.newBoolean(context, valueType.isMethodBound(name, publicOnly));
    }
    IRubyObject[] asked = publicOnly ? new IRubyObject[] {args[0]} : args;
    return new Call(context, call.self(), asked, call.block()).passTo(respondTo);
  }

  /**
   * JRuby calls this for {@code defined?}, which Forwardable uses, and with a true flag before an
   * implicit conversion.
   */
  private IRubyObject respondToMissing(Call call) {
    ThreadContext context = call.context();
    FutureProxy future = (FutureProxy) call.self();
    if (!call.arg(1).isTrue()) {
      // Answer true for a failed future, because defined? would swallow an error from here. The
      // call that follows then raises it.
      return Awaiting.hasFailed(context, future) ? context.tru : respondTo(call);
    }
    return RubyBoolean.newBoolean(
        context,
        respondTo(call).isTrue()
            && Coercion.mayConvert(context, future.value(context), call.arg(0).asJavaString()));
  }

  private IRubyObject send(Call call) {
    String name = startsWithName(call.args()) ? call.arg(0).asJavaString() : "";
    DynamicMethod method = isOwn(call.self(), name) || name.equals("initialize") ? ownSend : send;
    return method.call(
        call.context(), call.self(), futureClass, "__send__", call.args(), call.block());
  }

  /**
   * Whether the first argument is a method's name. If it is not, the call is passed on, so that the
   * value raises its own error.
   */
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
