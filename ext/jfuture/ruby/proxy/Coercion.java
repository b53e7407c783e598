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
   * Integer() and its like fall back on these, which take any String and nil. A future has no
   * method of such a name, so that JRuby asks respond_to_missing? first; a call in Ruby code does
   * not.
   */
  static final Map<String, String> STRICT_FORMS =
      Map.of("to_i", "Integer", "to_f", "Float", "to_r", "Rational", "to_c", "Complex");

  private Coercion() {}

  /** Ruby repeats the operation on the pair. The value's own coerce would often make two Floats. */
  static IRubyObject coerce(Call call) {
    IRubyObject value = FutureProxy.unwrap(call.context(), call.self());
    return RubyArray.newArray(call.context().runtime, List.of(call.arg(0), value));
  }

  /** Raises what the strict form would. False if the lenient one would give another number. */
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
