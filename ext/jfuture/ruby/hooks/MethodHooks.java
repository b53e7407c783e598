package jfuture.ruby.hooks;

import java.util.function.Function;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.proxy.PlainValues;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.proxy.StandIn.Detour;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyArray;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions that put a {@link StandIn} in the place of a library's method. */
public final class MethodHooks {
  private MethodHooks() {}

  public static void define(Definitions natives) {
    defineHook(natives, "await_arguments", call -> MethodHooks::awaitArguments);
    defineHook(natives, "rewrite_arguments", call -> rewriteArguments(call.proc()));
    defineHook(natives, "before_calls", call -> before(call.proc()));
    defineHook(natives, "after_calls", call -> after(call.proc()));
  }

  /**
   * Defines a private function that hooks a method. That function takes a module, and the name of
   * one of the module's own methods.
   */
  static void defineHook(Definitions natives, String name, Function<Call, Detour> detour) {
    natives.action(
        name,
        2,
        2,
        call ->
            StandIn.install(
                (RubyModule) call.arg(0), call.arg(1).asJavaString(), detour.apply(call)));
  }

  private static IRubyObject awaitArguments(Call call, StandIn.Original original) {
    IRubyObject[] args = call.args();
    for (int i = 0; i < args.length; i++) {
      IRubyObject value = PlainValues.of(call.context(), args[i]);
      if (value != args[i]) {
        // Copy the array before changing it, because it is the caller's. Most calls have no future,
        // and need no copy.
        args = args == call.args() ? args.clone() : args;
        args[i] = value;
      }
    }
    return original.call(new Call(call.context(), call.self(), args, call.block()));
  }

  /**
   * Passes the call's arguments to the Ruby block as an Array, and calls the method with the Array
   * that it returns.
   */
  private static Detour rewriteArguments(RubyProc rewrite) {
    return (call, original) -> {
      ThreadContext context = call.context();
      IRubyObject given = RubyArray.newArray(context.runtime, call.args().clone());
      IRubyObject[] args = Arguments.elements(rewrite.call(context, given).convertToArray());
      return original.call(new Call(context, call.self(), args, call.block()));
    };
  }

  /** Calls the Ruby block with the receiver, before the method. */
  private static Detour before(RubyProc look) {
    return (call, original) -> {
      look.call(call.context(), call.self());
      return original.call(call);
    };
  }

  /** Calls the Ruby block with the result, after the method. */
  private static Detour after(RubyProc look) {
    return (call, original) -> {
      IRubyObject result = original.call(call);
      look.call(call.context(), result);
      return result;
    };
  }
}
