package jfuture.ruby.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import jfuture.ruby.support.Errors;
import org.jruby.Ruby;
import org.jruby.RubyArray;
import org.jruby.RubyModule;
import org.jruby.exceptions.RaiseException;
import org.jruby.javasupport.Java;
import org.jruby.runtime.builtin.IRubyObject;

/** Matches errors as a rescue clause does, but calls no Ruby code, so any thread may ask. */
public final class ErrorMatcher {
  private ErrorMatcher() {}

  /** Takes classes and Arrays of them. With no argument at all it matches a StandardError. */
  public static Predicate<Throwable> of(Errors errors, String what, IRubyObject... given) {
    List<RubyModule> types = new ArrayList<>();
    for (IRubyObject argument : given) {
      IRubyObject[] listed =
          argument instanceof RubyArray<?> list
              ? Arguments.elements(list)
              : new IRubyObject[] {argument};
      Arrays.stream(listed).forEach(type -> types.add(checked(type, what)));
    }
    if (given.length == 0) {
      types.add(errors.runtime.getStandardError());
    }
    return error -> {
      Throwable shown = errors.translate(error);
      IRubyObject exception = errors.toRuby(shown);
      return !Errors.isThrow(exception)
          && types.stream().anyMatch(type -> type.isInstance(exception) || coversJava(type, shown));
    };
  }

  /** For the option {@code on:}. */
  public static Predicate<Throwable> of(Errors errors, Options options) {
    IRubyObject on = options.get("on");
    return on == null ? of(errors, "on") : of(errors, "on", on);
  }

  private static RubyModule checked(IRubyObject given, String what) {
    Ruby runtime = given.getRuntime();
    RubyModule throwable = Java.getProxyClass(runtime, Throwable.class);
    if (given instanceof RubyModule type
        && (!type.isClass()
            || type.hasModuleInHierarchy(runtime.getException())
            || type.hasModuleInHierarchy(throwable))) {
      return type;
    }
    throw Arguments.bad(given, what, "an exception class");
  }

  private static boolean coversJava(RubyModule type, Throwable error) {
    Ruby runtime = type.getRuntime();
    return !(error instanceof RaiseException)
        && (type.equals(runtime.getException())
            || (type.equals(runtime.getStandardError()) && error instanceof Exception));
  }
}
