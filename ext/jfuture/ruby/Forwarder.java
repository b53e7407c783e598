package jfuture.ruby;

import org.jruby.RubyBasicObject;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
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
 */
class Forwarder extends DynamicMethod {
  /** After this many classes the cache stays as it is, so that threads do not fight over it. */
  private static final int MAX_RECACHES = 16;

  private final String id;

  // Racy by design: an entry is immutable, and is checked against the value's class on each call.
  private CacheEntry cached = CacheEntry.NULL_CACHE;
  private int recaches;

  Forwarder(RubyModule owner, String id) {
    super(owner, Visibility.PUBLIC, id);
    this.id = id;
  }

  private CacheEntry entryFor(ThreadContext context, IRubyObject value) {
    RubyClass type = RubyBasicObject.getMetaClass(value);
    CacheEntry entry = cached;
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
      cached = entry;
    }
    return entry;
  }

  @Override
  public IRubyObject call(ThreadContext context, IRubyObject self, RubyModule module, String name) {
    IRubyObject value = ((FutureProxy) self).value(context);
    CacheEntry entry = entryFor(context, value);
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
    CacheEntry entry = entryFor(context, value);
    return entry.method.call(context, value, entry.sourceModule, id, operand(context, arg));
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
    return entry.method.call(context, value, entry.sourceModule, id, first, second);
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
      IRubyObject arg = operand(context, args[0]);
      return entry.method.call(context, value, entry.sourceModule, id, arg, block);
    }
    return entry.method.call(context, value, entry.sourceModule, id, args, block);
  }

  /** A sole argument is passed as it is: {@code list << future} must not wait for that future. */
  IRubyObject operand(ThreadContext context, IRubyObject arg) {
    return arg;
  }

  @Override
  public DynamicMethod dup() {
    return new Forwarder(getImplementationClass(), id);
  }

  /** Compares with the value of a future on the right, so two futures compare by their values. */
  static final class Comparing extends Forwarder {
    Comparing(RubyModule owner, String id) {
      super(owner, id);
    }

    @Override
    IRubyObject operand(ThreadContext context, IRubyObject arg) {
      return FutureProxy.unwrap(context, arg);
    }

    @Override
    public DynamicMethod dup() {
      return new Comparing(getImplementationClass(), getName());
    }
  }
}
