package jfuture.ruby.race;

import jfuture.core.util.Nullable;
import jfuture.core.util.Ordering;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.proxy.ProxyMethods;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.ext.set.RubySet;
import org.jruby.internal.runtime.AbstractIRMethod;
import org.jruby.internal.runtime.methods.AttrReaderMethod;
import org.jruby.internal.runtime.methods.AttrWriterMethod;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Sees what one call in the application's code does to variables, collections and order. */
record Calls(ThreadContext context, Strand strand, Site site) {
  /** A wait on any socket or pipe may be for a write to any other. */
  private static final Object STREAMS = new Object();

  /**
   * Returns the token for the probe after the call: nil, the depth outside a phase that it has
   * entered, or a collection that is about to change.
   */
  IRubyObject before(IRubyObject given, @Nullable IRubyObject argument) {
    IRubyObject receiver = given instanceof FutureProxy future ? valueOf(future) : given;
    strand.lastRead = null;
    strand.lastCall = site.place();
    if (site.has(Site.NAMES_VARIABLE)) {
      if (argument instanceof RubySymbol || argument instanceof RubyString) {
        useField(receiver, argument.asJavaString(), site.has(Site.WRITE));
      }
      return context.nil;
    }
    if (receiver instanceof FutureProxy || receiver.isSpecialConst()) {
      return context.nil;
    }
    DynamicMethod method = receiver.getMetaClass().searchMethod(site.name()).getRealMethod();
    if (method instanceof AttrReaderMethod reader) {
      useField(receiver, reader.getVariableName(), false);
    } else if (method instanceof AttrWriterMethod writer) {
      useField(receiver, writer.getVariableName(), true);
    } else {
      return onLibrary(receiver, method);
    }
    return context.nil;
  }

  /** Waits only where the call itself is certain to. */
  private IRubyObject valueOf(FutureProxy future) {
    boolean isForwarded =
        !ProxyMethods.OWN_METHODS.contains(site.name())
            && future.getType().getSuperClass().id == context.runtime.getBasicObject().id
            && context.runtime.getObject().searchMethod(site.name()).isUndefined();
    return isForwarded ? FutureProxy.seen(future) : future;
  }

  private IRubyObject onLibrary(IRubyObject receiver, DynamicMethod method) {
    Kinds.Kind kind = site.has(Site.NAMES_LOCK) ? Kinds.Kind.OPAQUE : kindOf(receiver, method);
    if (kind == Kinds.Kind.PLAIN || (!site.has(Site.SUPER) && isWatched(method))) {
      return context.nil;
    }
    return switch (kind) {
      case COLLECTION -> onCollection(receiver);
      case PRIMITIVE -> {
        strand.callsPrimitive = true;
        yield context.nil;
      }
      case HAS_LOCK -> {
        // If the block runs under that lock, the lock itself is seen.
        strand.tracking.meet(strand, receiver);
        yield context.nil;
      }
      case MEETING -> meet(receiver);
      case STREAM -> onStream();
      case OPAQUE, HAS_WAIT -> meet(Ordering.UNKNOWN);
      case PLAIN, POOLED -> context.nil;
    };
  }

  /** A controller or a test that has a lock or a queue does not become one. */
  private Kinds.Kind kindOf(IRubyObject receiver, DynamicMethod method) {
    Kinds.Kind kind = strand.tracking.detector.kinds.of(receiver);
    boolean isByParts = kind == Kinds.Kind.HAS_LOCK || kind == Kinds.Kind.HAS_WAIT;
    return isByParts && (site.has(Site.ON_SELF) || isObjects(method)) ? Kinds.Kind.PLAIN : kind;
  }

  /** The probes inside such a method say what it does. */
  private boolean isWatched(DynamicMethod method) {
    return method instanceof AbstractIRMethod ruby
        && strand.tracking.detector.files.watches(ruby.getIRScope());
  }

  private boolean isObjects(DynamicMethod method) {
    return !method.isUndefined()
        && method.equals(context.runtime.getObject().searchMethod(site.name()).getRealMethod());
  }

  /** A change comes after the call has waited for its arguments, so it is recorded afterwards. */
  private IRubyObject onCollection(IRubyObject collection) {
    if (collection.isFrozen() || site.has(Site.LEAVES_CONTENTS)) {
      return context.nil;
    }
    if (changes(collection) && !site.has(Site.BLOCK)) {
      return collection;
    }
    useContents(collection, false);
    return context.nil;
  }

  /** The name alone is not enough: a subclass's own method with a bang may only raise. */
  private boolean changes(IRubyObject collection) {
    if (!site.has(Site.WRITE)) {
      return false;
    }
    if (collection instanceof RubySet) {
      return true;
    }
    Ruby runtime = context.runtime;
    boolean isText = collection instanceof RubyString;
    RubyClass core =
        isText
            ? runtime.getString()
            : collection instanceof RubyHash ? runtime.getHash() : runtime.getArray();
    return !site.name().equals(isText ? "delete" : "merge")
        && core.isMethodBound(site.name(), false);
  }

  /** A Thread that serves a socket is ordered by clients which the application does not call. */
  private IRubyObject onStream() {
    strand.isIgnored |= strand.isThread;
    return meet(STREAMS);
  }

  private IRubyObject meet(Object thing) {
    Object signal = strand.tracking.meet(strand, thing);
    return site.has(Site.BLOCK)
        ? context.runtime.newFixnum(strand.enter(Phase.Kind.CALL, signal))
        : context.nil;
  }

  void useContents(IRubyObject collection, boolean isMemo) {
    var use = new Use(Location.CONTENTS, site.label(), site.place(), changes(collection), isMemo);
    strand.tracking.use(strand, collection, use);
  }

  private void useField(IRubyObject object, String name, boolean isWrite) {
    Probes.useField(strand, object, new Use(name, name, site.place(), isWrite, false));
  }
}
