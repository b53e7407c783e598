package jfuture.ruby.proxy;

import java.util.List;
import java.util.Map;
import jfuture.ruby.support.Call;
import org.jruby.RubyArray;
import org.jruby.RubyString;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** Lets a future be the operand of a real number, and the argument of Integer() and its like. */
final class Coercion {
  /**
   * Maps each lenient conversion to its strict form. Integer() and its like fall back on the
   * lenient ones, which accept any String and nil. So a future never gets a real method of these
   * names. JRuby's fallback then asks respond_to_missing? first, where the value can be checked,
   * while a call from Ruby code goes straight to method_missing.
   */
  static final Map<String, String> STRICT_FORMS =
      Map.of("to_i", "Integer", "to_f", "Float", "to_r", "Rational", "to_c", "Complex");

  private Coercion() {}

  /**
   * Returns the other operand and the future's value, on which Ruby then repeats the operation. The
   * value's own coerce is not used, because it often makes two Floats, which loses precision.
   */
  static IRubyObject coerce(Call call) {
    IRubyObject value = FutureProxy.unwrap(call.context(), call.self());
    return RubyArray.newArray(call.context().runtime, List.of(call.arg(0), value));
  }

  /**
   * Whether Integer() or its like may fall back on this lenient conversion. It raises if the strict
   * form would raise for the value, and returns false if the two would give different numbers.
   */
  static boolean mayConvert(ThreadContext context, IRubyObject value, String name) {
    String strict = STRICT_FORMS.get(name);
    return strict == null
        || !(value.isNil() || value instanceof RubyString)
        || convert(context, strict, value).equals(value.callMethod(context, name));
  }

  static IRubyObject convert(ThreadContext context, String function, IRubyObject value) {
    return context.runtime.getKernel().callMethod(context, function, value);
  }
}
