package jfuture.ruby.proxy;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Collections;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Errors;
import org.jruby.RubyBasicObject;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.CompiledIRMethod;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.internal.runtime.methods.MixedModeIRMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.callsite.CacheEntry;

/**
 * A method that a {@link Forwarder} calls often, with no or one argument, on the class whose token
 * this is. A record, because the JVM trusts the fields of a constant record, and so inlines it.
 *
 * @param code takes the context, the receiver, and the argument if there is one
 */
record HotTarget(int token, int arity, MethodHandle code) {
  static final HotTarget NONE = new HotTarget(0, -1, MethodHandles.zero(void.class));

  /** The two that a forwarder keeps. */
  record Pair(HotTarget first, HotTarget second) {
    static final Pair EMPTY = new Pair(NONE, NONE);

    Pair with(HotTarget target) {
      return first.equals(NONE) ? new Pair(target, NONE) : new Pair(first, target);
    }

    boolean isFull() {
      return !second.equals(NONE);
    }
  }

  /** Null for a Ruby method that JRuby has yet to compile. */
  static @Nullable HotTarget of(CacheEntry entry, String name, int arity) {
    DynamicMethod method =
        entry.method instanceof MixedModeIRMethod mixed ? mixed.getActualMethod() : entry.method;
    if (method == null) {
      return null;
    }
    MethodHandle code =
        method instanceof CompiledIRMethod ruby ? compiled(ruby, entry, name, arity) : null;
    return new HotTarget(entry.token, arity, code != null ? code : dispatching(entry, name, arity));
  }

  private static @Nullable MethodHandle compiled(
      CompiledIRMethod method, CacheEntry entry, String name, int arity) {
    // (context, scope, receiver, [argument,] block, module, name)
    MethodHandle code = method.getHandleFor(arity);
    if (code == null || code.type().parameterCount() != arity + 6) {
      return null;
    }
    code =
        MethodHandles.insertArguments(code, arity + 3, Block.NULL_BLOCK, entry.sourceModule, name);
    return MethodHandles.insertArguments(code, 1, method.getStaticScope());
  }

  private static MethodHandle dispatching(CacheEntry entry, String name, int arity) {
    MethodType type =
        MethodType.methodType(
                IRubyObject.class,
                ThreadContext.class,
                IRubyObject.class,
                RubyModule.class,
                String.class)
            .appendParameterTypes(Collections.<Class<?>>nCopies(arity, IRubyObject.class));
    try {
      MethodHandle call = MethodHandles.lookup().findVirtual(DynamicMethod.class, "call", type);
      return MethodHandles.insertArguments(call.bindTo(entry.method), 2, entry.sourceModule, name);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("DynamicMethod.call", e);
    }
  }

  boolean fits(IRubyObject receiver, int arguments) {
    return arity == arguments && token == RubyBasicObject.getMetaClass(receiver).getGeneration();
  }

  IRubyObject call(ThreadContext context, IRubyObject receiver) {
    try {
      return (IRubyObject) code.invokeExact(context, receiver);
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }

  IRubyObject call(ThreadContext context, IRubyObject receiver, IRubyObject arg) {
    try {
      return (IRubyObject) code.invokeExact(context, receiver, arg);
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }
}
