package jfuture.ruby.proxy;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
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

  /**
   * One call in this many tries to bind its target in {@link HotCalls}. That stops once a budget of
   * calls has passed with nothing new to bind.
   */
  private static final int BIND_INTERVAL = 1 << 8;

  private static final int BIND_BUDGET = 1 << 20;

  // Each copy of this class serves one name in one runtime, and has its own of these.
  private static final HotCalls NO_ARGUMENT = new HotCalls(MethodHandles.lookup(), "callCold", 0);
  private static final HotCalls ONE_ARGUMENT = new HotCalls(MethodHandles.lookup(), "callCold", 1);
  private static final MethodHandle CALL_WITH_NONE = NO_ARGUMENT.invoker();
  private static final MethodHandle CALL_WITH_ONE = ONE_ARGUMENT.invoker();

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

  private CacheEntry entryToBind(ThreadContext context, IRubyObject value, HotCalls hot) {
    CacheEntry entry = entryFor(context, value);
    // Bind only an entry that is in the cache. That leaves out entries for method_missing, which
    // are made anew for each call.
    if (bindBudget > 0
        && --bindBudget % BIND_INTERVAL == 0
        && entry.equals(cache[entry.token & (CACHE_SIZE - 1)])
        && hot.bind(entry, id)) {
      bindBudget = BIND_BUDGET;
    }
    return entry;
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
    try {
      return (IRubyObject)
          CALL_WITH_NONE.invokeExact(
              (DynamicMethod) this, self, context, ((FutureProxy) self).target());
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }

  IRubyObject callCold(IRubyObject self, ThreadContext context) {
    IRubyObject value = ((FutureProxy) self).value(context);
    CacheEntry entry = entryToBind(context, value, NO_ARGUMENT);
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
    try {
      return (IRubyObject)
          CALL_WITH_ONE.invokeExact(
              (DynamicMethod) this, self, context, ((FutureProxy) self).target(), arg);
    } catch (Throwable thrown) {
      throw Errors.rethrow(thrown);
    }
  }

  IRubyObject callCold(IRubyObject self, ThreadContext context, IRubyObject arg) {
    IRubyObject value = ((FutureProxy) self).value(context);
    IRubyObject operand = operand(context, value, arg);
    CacheEntry entry = entryToBind(context, value, ONE_ARGUMENT);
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

  /**
   * Awaits an argument that is a future, if the method is an operator or the receiver is a number.
   * Those need the argument's value, while other methods may only want to store it.
   */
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
