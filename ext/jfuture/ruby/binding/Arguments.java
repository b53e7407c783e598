package jfuture.ruby.binding;

import java.util.regex.Pattern;
import jfuture.core.util.Nullable;
import jfuture.ruby.proxy.FutureProxy;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.RubyComplex;
import org.jruby.RubyException;
import org.jruby.RubyModule;
import org.jruby.RubyNumeric;
import org.jruby.RubyString;
import org.jruby.RubySymbol;
import org.jruby.exceptions.RaiseException;
import org.jruby.java.proxies.JavaProxy;
import org.jruby.javasupport.Java;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Checks single arguments. Each error names the argument, what it must be, and what it was. */
public final class Arguments {
  private static final double NANOS_PER_MILLI = 1e6;
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+(_\\d+)*(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d+)?");

  private Arguments() {}

  public static RaiseException bad(IRubyObject given, String what, String expected) {
    Ruby runtime = given.getRuntime();
    return runtime.newArgumentError(what + " must be " + expected + ", not " + show(given));
  }

  /**
   * Describes an argument for an error message. It never waits for a future, and it works on a
   * BasicObject.
   */
  static String show(IRubyObject given) {
    if (given instanceof FutureProxy) {
      return "a future";
    }
    boolean brief =
        given.isSpecialConst()
            || given instanceof RubyString
            || given instanceof RubyNumeric
            || given instanceof RubyModule;
    return brief
        ? given.callMethod(given.getRuntime().getCurrentContext(), "inspect").toString()
        : "an instance of " + given.getType().getName();
  }

  public static String name(IRubyObject given, String what) {
    if (given instanceof RubySymbol || given instanceof RubyString) {
      return given.asString().decodeString();
    }
    throw bad(given, what, "a Symbol or a String");
  }

  /**
   * Accepts only true, false and nil. Any other object would silently count as true, even a future
   * of false.
   */
  public static boolean flag(IRubyObject given, String what) {
    if (!given.isNil() && !(given instanceof RubyBoolean)) {
      throw bad(given, what, "true or false");
    }
    return given.isTrue();
  }

  /** A fraction is dropped, so that {@code cores * 1.5} is a valid size. */
  public static int count(IRubyObject given, String what, int min) {
    String expected = "a number of at least " + min;
    double number = number(given, what, expected);
    if (number < min) {
      throw bad(given, what, expected);
    }
    return (int) number;
  }

  public static long millisAsNanos(IRubyObject given, String what) {
    String expected = "a number of milliseconds, 0 or more";
    double millis = number(given, what, expected);
    if (millis < 0) {
      throw bad(given, what, expected);
    }
    // Math.round stops at Long.MAX_VALUE, so Infinity means for ever.
    return Math.round(millis * NANOS_PER_MILLI);
  }

  public static long interval(IRubyObject given, String what) {
    return Math.max(
        1, Math.round(positive(given, what, "a number of milliseconds") * NANOS_PER_MILLI));
  }

  public static double positive(IRubyObject given, String what, String kind) {
    String expected = kind + " above 0";
    double number = number(given, what, expected);
    if (number <= 0) {
      throw bad(given, what, expected);
    }
    return number;
  }

  private static double number(IRubyObject given, String what, String expected) {
    double number = Double.NaN;
    if (given instanceof RubyString text) {
      String digits = text.decodeString().strip();
      if (DECIMAL.matcher(digits).matches()) {
        number = Double.parseDouble(digits.replace("_", ""));
      }
    } else if (given instanceof RubyNumeric && !(given instanceof RubyComplex)) {
      number = RubyNumeric.num2dbl(given);
    }
    if (Double.isNaN(number)) {
      throw bad(given, what, expected);
    }
    return number;
  }

  /** A copy, so that later changes to the Array do not matter. */
  public static IRubyObject[] elements(RubyArray<?> array) {
    return array.toJavaArray();
  }

  /** The Java object behind the argument, or a Ruby object that includes the Java interface. */
  public static <T> @Nullable T javaObject(IRubyObject given, Class<T> type) {
    if (given instanceof JavaProxy proxy && type.isInstance(proxy.getObject())) {
      return type.cast(proxy.getObject());
    }
    RubyModule module = Java.getProxyClass(given.getRuntime(), type);
    return module.isInstance(given) ? given.toJava(type) : null;
  }

  /** Takes an exception, or a class of them, as {@code raise} does. */
  public static Throwable error(ThreadContext context, IRubyObject given) {
    boolean isClass =
        given instanceof RubyClass type
            && type.hasModuleInHierarchy(context.runtime.getException());
    IRubyObject error = isClass ? given.callMethod(context, "new") : given;
    if (error instanceof JavaProxy proxy && proxy.getObject() instanceof Throwable thrown) {
      return thrown;
    }
    if (!(error instanceof RubyException exception)) {
      throw bad(given, "error", "an exception");
    }
    IRubyObject errorInfo = context.getErrorInfo();
    Throwable throwable = exception.toThrowable();
    context.setErrorInfo(errorInfo);
    return throwable;
  }
}
