package jfuture.ruby.proxy;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.MutableCallSite;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import jfuture.core.util.Nullable;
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
 * The calls of one {@link Forwarder} with no argument, or with one. Those on the classes that it
 * meets most go straight to their method, which the JVM can then inline.
 *
 * <p>Each guard is a method handle, because that has a profile of its own. An {@code if} would
 * remember the calls before the binding, and keep their slow path in every loop that it is in.
 */
final class HotCalls {
  /** They are never replaced: each change makes the JVM compile the callers again. */
  private static final int MAX_CLASSES = 2;

  private final int arity;

  /** Takes the forwarder, the future, the context, the future's target, and any argument. */
  private final MutableCallSite site;

  private final MethodHandle cold;

  /** By the token of their class. */
  private final Map<Integer, MethodHandle> targets = new LinkedHashMap<>();

  /** All other calls go to the forwarder's {@code coldMethod}, which gets no target. */
  HotCalls(MethodHandles.Lookup forwarder, String coldMethod, int arity) {
    this.arity = arity;
    MethodType type =
        withArguments(IRubyObject.class, arity, IRubyObject.class, ThreadContext.class);
    MethodHandle call =
        found(() -> forwarder.findVirtual(forwarder.lookupClass(), coldMethod, type));
    call = call.asType(call.type().changeParameterType(0, DynamicMethod.class));
    cold = MethodHandles.dropArguments(call, 3, Object.class);
    site = new MutableCallSite(cold);
  }

  MethodHandle invoker() {
    return site.dynamicInvoker();
  }

  /** Whether it was bound. A Ruby method is not, until JRuby has compiled it. */
  synchronized boolean bind(CacheEntry entry, String name) {
    DynamicMethod method =
        entry.method instanceof MixedModeIRMethod mixed ? mixed.getActualMethod() : entry.method;
    if (method == null || targets.size() == MAX_CLASSES || targets.containsKey(entry.token)) {
      return false;
    }
    MethodHandle code =
        method instanceof CompiledIRMethod ruby ? compiled(ruby, entry, name) : null;
    code =
        MethodHandles.dropArguments(
            code != null ? code : dispatching(entry, name),
            0,
            DynamicMethod.class,
            IRubyObject.class);
    // By way of the class that the guard has tested: a cast to an interface costs a search.
    code = code.asType(site.type().changeParameterType(3, RubyBasicObject.class));
    targets.put(entry.token, code.asType(site.type()));
    // The older guard is made anew too, since it remembers this class as a miss.
    MethodHandle chain = cold;
    for (Map.Entry<Integer, MethodHandle> target : targets.entrySet()) {
      chain = MethodHandles.guardWithTest(guard(target.getKey()), target.getValue(), chain);
    }
    site.setTarget(chain);
    return true;
  }

  private MethodHandle guard(int token) {
    MethodType type = withArguments(boolean.class, arity, int.class, Object.class);
    MethodHandle fits =
        found(() -> MethodHandles.lookup().findStatic(HotCalls.class, "fits", type));
    return MethodHandles.dropArguments(
        MethodHandles.insertArguments(fits, 0, token),
        0,
        site.type().parameterList().subList(0, 3));
  }

  static boolean fits(int token, @Nullable Object target) {
    return target instanceof RubyBasicObject value
        && RubyBasicObject.getMetaClass(value).getGeneration() == token;
  }

  /** An argument that is a future may have to be waited for. */
  static boolean fits(int token, @Nullable Object target, IRubyObject arg) {
    return fits(token, target) && !(arg instanceof FutureProxy);
  }

  private @Nullable MethodHandle compiled(CompiledIRMethod method, CacheEntry entry, String name) {
    // (context, scope, receiver, [argument,] block, module, name)
    MethodHandle code = method.getHandleFor(arity);
    if (code == null || code.type().parameterCount() != arity + 6) {
      return null;
    }
    code =
        MethodHandles.insertArguments(code, arity + 3, Block.NULL_BLOCK, entry.sourceModule, name);
    return MethodHandles.insertArguments(code, 1, method.getStaticScope());
  }

  private MethodHandle dispatching(CacheEntry entry, String name) {
    MethodType type =
        withArguments(
            IRubyObject.class,
            arity,
            ThreadContext.class,
            IRubyObject.class,
            RubyModule.class,
            String.class);
    MethodHandle call =
        found(() -> MethodHandles.lookup().findVirtual(DynamicMethod.class, "call", type));
    return MethodHandles.insertArguments(call.bindTo(entry.method), 2, entry.sourceModule, name);
  }

  private static MethodType withArguments(Class<?> result, int arity, Class<?>... first) {
    return MethodType.methodType(result, first)
        .appendParameterTypes(Collections.<Class<?>>nCopies(arity, IRubyObject.class));
  }

  private interface Search {
    MethodHandle find() throws ReflectiveOperationException;
  }

  private static MethodHandle found(Search search) {
    try {
      return search.find();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
