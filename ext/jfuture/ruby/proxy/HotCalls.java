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
 * The fast path for one {@link Forwarder}'s calls with no argument, or with one. Calls on the
 * classes that it meets most often go straight to their method, which the JVM can then inline.
 *
 * <p>Each class check is a method handle, because a method handle has a profile of its own. An
 * {@code if} would remember the calls from before the method was bound, and so keep their slow path
 * in every compiled loop.
 */
final class HotCalls {
  /**
   * How many classes are bound. A bound class is never replaced, because each change makes the JVM
   * compile the callers again.
   */
  private static final int MAX_CLASSES = 2;

  private final int arity;

  /** Takes the forwarder, the future, the context, the future's target, and any argument. */
  private final MutableCallSite site;

  private final MethodHandle cold;

  /**
   * The bound methods. The key is JRuby's token for the class, which changes when the class's
   * methods do.
   */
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

  /**
   * Binds a method, and returns whether it did. A method written in Ruby is not bound until JRuby
   * has compiled it.
   */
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
    // Cast the receiver to the class that the guard has tested first. A direct cast to an interface
    // would cost a search on each call.
    code = code.asType(site.type().changeParameterType(3, RubyBasicObject.class));
    targets.put(entry.token, code.asType(site.type()));
    // Make the older guard anew too, because its profile has counted the calls on this class as
    // misses.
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

  /**
   * A call whose argument is a future takes the slow path, because that future may have to be
   * awaited.
   */
  static boolean fits(int token, @Nullable Object target, IRubyObject arg) {
    return fits(token, target) && !(arg instanceof FutureProxy);
  }

  private @Nullable MethodHandle compiled(CompiledIRMethod method, CacheEntry entry, String name) {
    // The handle takes (context, scope, receiver, [argument,] block, module, name).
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
