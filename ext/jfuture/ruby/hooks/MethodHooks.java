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
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.BlockCallback;
import org.jruby.runtime.CallBlock;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions that put a {@link StandIn} in the place of a library's method. */
public final class MethodHooks {
  /**
   * The detour that awaits a method's arguments. There is only one such object, so a method that is
   * hooked twice gets only one stand-in.
   */
  private static final Detour AWAIT_ARGUMENTS =
      new Detour() {
        @Override
        public IRubyObject around(Call call, StandIn.Original original) {
          return awaitArguments(call, original);
        }

        @Override
        public boolean letsPass(ThreadContext context) {
          return true;
        }

        @Override
        public boolean letsPass(ThreadContext context, IRubyObject arg) {
          return !PlainValues.holds(context, arg, any -> true);
        }
      };

  private MethodHooks() {}

  public static void define(Definitions natives) {
    defineHook(natives, "await_arguments", call -> AWAIT_ARGUMENTS);
    defineHook(natives, "rewrite_arguments", call -> rewriteArguments(call.proc()));
    defineHook(natives, "await_block", call -> MethodHooks::awaitBlock);
    defineHook(natives, "before_calls", call -> before(call.proc()));
    defineHook(natives, "after_calls", call -> after(call.proc()));
    natives
        .question("takes_arguments?", 2, 2, MethodHooks::takesArguments)
        .define("plain", 1, 1, call -> PlainValues.of(call.context(), call.arg(0)));
  }

  /** Whether the module itself defines the method, and that method takes arguments. */
  private static boolean takesArguments(Call call) {
    RubyModule owner = (RubyModule) call.arg(0);
    DynamicMethod method = owner.getMethodLocation().retrieveMethod(call.arg(1).asJavaString());
    return method != null && !method.getRealMethod().getSignature().equals(Signature.NO_ARGUMENTS);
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

  /** Calls the method with a block that awaits any future which the given block returns. */
  private static IRubyObject awaitBlock(Call call, StandIn.Original original) {
    Block given = call.block();
    if (!given.isGiven()) {
      return original.call(call);
    }
    BlockCallback passOn =
        (context, args, unused) -> PlainValues.of(context, yieldTo(context, given, args));
    Block awaiting =
        CallBlock.newCallClosure(call.context(), call.self(), Signature.OPTIONAL, passOn);
    return original.call(new Call(call.context(), call.self(), call.args(), awaiting));
  }

  /** JRuby's yield would spread an Array over a lambda's parameters, which Ruby's does not. */
  private static IRubyObject yieldTo(ThreadContext context, Block block, IRubyObject[] args) {
    if (block.type == Block.Type.LAMBDA) {
      return block.call(context, args);
    }
    return args.length == 1 ? block.yield(context, args[0]) : block.yieldValues(context, args);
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
