package jfuture.ruby.natives;

import jfuture.core.util.Nullable;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.proxy.ProxyMethods;
import jfuture.ruby.proxy.StandIn;
import org.jruby.AbstractRubyMethod;
import org.jruby.RubyArray;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.RubyMethod;
import org.jruby.RubyModule;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.internal.runtime.methods.AttrWriterMethod;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.internal.runtime.methods.HandleMethod;
import org.jruby.internal.runtime.methods.JavaMethod;
import org.jruby.runtime.PositionAware;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * The rule for a future that is an argument: a method that is written in Java gets the value,
 * unless it only stores the object or passes it on. A method that is written in Ruby gets the
 * future, and so do the gem's own functions.
 */
public final class JavaArguments {
  private JavaArguments() {}

  /** Whether a method of this name may be one that calls the method which its argument names. */
  public static boolean isIndirect(String name) {
    return switch (name) {
      case "send", "__send__", "public_send", "to_enum", "enum_for" -> true;
      default -> false;
    };
  }

  /**
   * Returns what the method gets for an argument that is a future, or that holds one. Rewritten
   * code calls this. {@code first} is the call's first argument, if the name is indirect.
   */
  public static IRubyObject given(
      IRubyObject argument,
      IRubyObject receiver,
      @Nullable IRubyObject first,
      String name,
      int place) {
    if (Place.has(place, Place.RECEIVER)) {
      return target(argument, name);
    }
    if (Place.has(place, Place.SPLAT)) {
      return spread((RubyArray<?>) argument, receiver, name, place);
    }
    if (!wantsValue(receiver, first, name, place)) {
      return argument;
    }
    return argument instanceof RubyHash ? Elements.plain(argument) : FutureProxy.seen(argument);
  }

  private static IRubyObject spread(
      RubyArray<?> all, IRubyObject receiver, String name, int place) {
    int count = all.size();
    int marks = place & (Place.BLOCK | Place.SUPER);
    IRubyObject first = isIndirect(name) ? all.eltInternal(0) : null;
    IRubyObject[] given = new IRubyObject[count];
    for (int i = 0; i < count; i++) {
      IRubyObject argument = all.eltInternal(i);
      boolean isKeywords =
          i == count - 1
              && argument instanceof RubyHash hash
              && (Place.has(place, Place.KEYWORDS) || hash.isRuby2KeywordHash());
      given[i] =
          (isKeywords ? Elements.hasFuture(argument) : argument instanceof FutureProxy)
              ? given(argument, receiver, first, name, Place.of(i, count, marks))
              : argument;
    }
    return RubyArray.newArray(all.getRuntime(), given);
  }

  /** The object whose method a call reaches: for a future its value, but for its own methods. */
  private static IRubyObject target(IRubyObject receiver, String name) {
    boolean staysPut =
        !(receiver instanceof FutureProxy)
            || ProxyMethods.OWN_METHODS.contains(name)
            || name.equals("initialize")
            // A future is itself, whatever its value will be.
            || name.equals("equal?")
            || receiver.getMetaClass().searchMethod(name).getRealMethod() instanceof PositionAware;
    return staysPut ? receiver : FutureProxy.seen(receiver);
  }

  private static boolean wantsValue(
      IRubyObject given, @Nullable IRubyObject first, String name, int place) {
    IRubyObject receiver = target(given, name);
    DynamicMethod method =
        Place.has(place, Place.SUPER)
            ? inheritedFromJava(receiver.getMetaClass(), name)
            : real(receiver.getMetaClass().searchMethod(name));
    return wantsValue(receiver, method, first, place);
  }

  private static boolean wantsValue(
      IRubyObject receiver, DynamicMethod method, @Nullable IRubyObject first, int place) {
    if (!isWrittenInJava(method)) {
      return false;
    }
    String name = method.getName();
    if (first != null && Place.index(place) > 0 && StoringMethods.isSend(method)) {
      IRubyObject sent = FutureProxy.seen(first);
      return (sent instanceof RubySymbol || sent instanceof RubyString)
          && wantsValue(receiver, null, sent.asJavaString(), Place.shifted(place));
    }
    if (receiver instanceof RubyClass type) {
      if (name.equals("===")) {
        return !FutureProxy.isFutureClass(type);
      }
      if (name.equals("new") || (name.equals("[]") && StoringMethods.isRecord(type))) {
        return wantsValue(type, real(type.searchMethod("initialize")), null, place);
      }
    }
    if (receiver instanceof AbstractRubyMethod held && StoringMethods.isCall(method)) {
      return heldWantsValue(held, place);
    }
    return !StoringMethods.keeps(receiver, method, place);
  }

  /** The first argument of an UnboundMethod's call is its receiver. */
  private static boolean heldWantsValue(AbstractRubyMethod held, int place) {
    return held instanceof RubyMethod bound
        ? wantsValue(bound.getReceiver(), real(held.getMethod()), null, place)
        : Place.index(place) == 0
            || wantsValue(held, real(held.getMethod()), null, Place.shifted(place));
  }

  /**
   * The Java method that a chain of supers may end in. Compiled code has no frame to tell which
   * link it is, so the first link gives the value already.
   */
  private static DynamicMethod inheritedFromJava(RubyClass type, String name) {
    // Every initialize has BasicObject's above it, which takes no argument.
    RubyModule end = name.equals("initialize") ? type.getRuntime().getBasicObject() : null;
    for (RubyModule owner = type;
        owner != null && !owner.equals(end);
        owner = owner.getSuperClass()) {
      DynamicMethod method = owner.getMethods().get(name);
      if (method != null && isWrittenInJava(real(method))) {
        return real(method);
      }
    }
    return real(type.searchMethod(name));
  }

  private static DynamicMethod real(DynamicMethod method) {
    return StandIn.originalOf(method.getRealMethod());
  }

  static boolean isWrittenInJava(DynamicMethod method) {
    return method instanceof HandleMethod
        || (method instanceof JavaMethod && !(method instanceof AttrWriterMethod));
  }
}
