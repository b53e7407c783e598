package jfuture.ruby.proxy;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.Arrays;
import jfuture.ruby.support.Errors;
import org.jruby.RubyBasicObject;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.RubyNumeric;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.CallType;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.Visibility;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.callsite.CacheEntry;

/**
 * A future's method of one name: it calls the method of that name on the value. It pushes no frame,
 * so {@code $~} and {@code binding} are the caller's, and it leaves the call's keyword flags alone.
 * The common arities are spelled out to spare each call an argument array.
 *
 * <p>{@link Forwarders} loads copies of this class, so it can have no lambda and no nested class.
 */
final class Forwarder extends DynamicMethod {
  private static final int CACHE_SIZE = 8;

  /** After this many misses the cache stays as it is, so that threads do not fight over it. */
  private static final int MAX_RECACHES = 256;

  /** One call in so many makes its target a hot one, until the budget of calls is spent. */
  private static final int BIND_INTERVAL = 1 << 8;

  private static final int BIND_BUDGET = 1 << 20;

  // Each copy of this class serves one name in one runtime, and has its own of these.
  private static final MutableCallSite HOT = new MutableCallSite(constant(HotTarget.Pair.EMPTY));
  private static final MethodHandle HOT_GETTER = HOT.dynamicInvoker();

  private final String id;
  private final boolean isOperator;

  private final CacheEntry[] cache = new CacheEntry[CACHE_SIZE];
  private int recaches;
  private int bindBudget = getClass().isHidden() ? BIND_BUDGET : 0;

  Forwarder(RubyModule owner, String id, boolean isOperator) {
    super(owner, Visibility.PUBLIC, id);
    this.id = id;
    this.isOperator = isOperator;
    Arrays.fill(cache, CacheEntry.NULL_CACHE);
  }

  private static MethodHandle constant(HotTarget.Pair target) {
    return MethodHandles.constant(HotTarget.Pair.class, target);
  }

  private static HotTarget.Pair hot() {
    try {
      return (HotTarget.Pair) HOT_GETTER.invokeExact();
    } catch (Throwable impossible) {
      throw Errors.rethrow(impossible);
    }
  }

  /** Hot targets are never replaced: each change makes the JVM compile the callers again. */
  private CacheEntry entryToBind(ThreadContext context, IRubyObject value, int arity) {
    CacheEntry entry = entryFor(context, value);
    if (bindBudget > 0 && --bindBudget % BIND_INTERVAL == 0) {
      bind(entry, arity);
    }
    return entry;
  }

  private void bind(CacheEntry entry, int arity) {
    // An entry for method_missing is made afresh for each call, and so is never in the cache.
    boolean lasting = entry.equals(cache[entry.token & (CACHE_SIZE - 1)]);
    HotTarget target = lasting ? HotTarget.of(entry, id, arity) : null;
    if (target != null) {
      HotTarget.Pair targets = hot().with(target);
      bindBudget = targets.isFull() ? 0 : BIND_BUDGET;
      HOT.setTarget(constant(targets));
    }
  }

  private CacheEntry entryFor(ThreadContext context, IRubyObject value) {
    RubyClass type = RubyBasicObject.getMetaClass(value);
    CacheEntry entry = cache[type.getGeneration() & (CACHE_SIZE - 1)];
    return entry.typeOk(type) ? entry : lookUp(context, type);
  }

  private CacheEntry lookUp(ThreadContext context, RubyClass type) {
    CacheEntry entry = type.searchWithCache(id);
    Visibility visibility = entry.method.getVisibility();
    if (entry.method.isUndefined() || visibility != Visibility.PUBLIC) {
      DynamicMethod missing =
          Helpers.selectMethodMissing(context, type, visibility, id, CallType.NORMAL);
      return new CacheEntry(missing, type, entry.token);
    }
    if (recaches < MAX_RECACHES) {
      recaches++;
      cache[entry.token & (CACHE_SIZE - 1)] = entry;
    }
    return entry;
  }

  @Override
  public IRubyObject call(ThreadContext context, IRubyObject self, RubyModule module, String name) {
    IRubyObject value = ((FutureProxy) self).value(context);
    HotTarget.Pair hot = hot();
    if (hot.first().fits(value, 0)) {
      return hot.first().call(context, value);
    }
    if (hot.second().fits(value, 0)) {
      return hot.second().call(context, value);
    }
    CacheEntry entry = entryToBind(context, value, 0);
    return entry.method.call(context, value, entry.sourceModule, id);
  }

  @Override
  public IRubyObject call(
      ThreadContext context, IRubyObject self, RubyModule module, String name, Block block) {
    IRubyObject value = ((FutureProxy) self).value(context);
    CacheEntry entry = entryFor(context, value);
    return entry.method.call(context, value, entry.sourceModule, id, block);
  }

  @Override
  public IRubyObject call(
      ThreadContext context, IRubyObject self, RubyModule module, String name, IRubyObject arg) {
    IRubyObject value = ((FutureProxy) self).value(context);
    IRubyObject operand = operand(context, value, arg);
    HotTarget.Pair hot = hot();
    if (hot.first().fits(value, 1)) {
      return hot.first().call(context, value, operand);
    }
    if (hot.second().fits(value, 1)) {
      return hot.second().call(context, value, operand);
    }
    CacheEntry entry = entryToBind(context, value, 1);
    return entry.method.call(context, value, entry.sourceModule, id, operand);
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      IRubyObject self,
      RubyModule module,
      String name,
      IRubyObject first,
      IRubyObject second) {
    IRubyObject value = ((FutureProxy) self).value(context);
    CacheEntry entry = entryFor(context, value);
    return entry.method.call(
        context,
        value,
        entry.sourceModule,
        id,
        operand(context, value, first),
        operand(context, value, second));
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      IRubyObject self,
      RubyModule module,
      String name,
      IRubyObject[] args,
      Block block) {
    IRubyObject value = ((FutureProxy) self).value(context);
    CacheEntry entry = entryFor(context, value);
    if (args.length == 1) {
      IRubyObject arg = operand(context, value, args[0]);
      return entry.method.call(context, value, entry.sourceModule, id, arg, block);
    }
    return entry.method.call(context, value, entry.sourceModule, id, args, block);
  }

  /** An operator waits for its argument, and so does a number: neither would only store it. */
  private IRubyObject operand(ThreadContext context, IRubyObject value, IRubyObject arg) {
    return arg instanceof FutureProxy future && (isOperator || value instanceof RubyNumeric)
        ? future.value(context)
        : arg;
  }

  @Override
  public DynamicMethod dup() {
    return new Forwarder(getImplementationClass(), id, isOperator);
  }
}
