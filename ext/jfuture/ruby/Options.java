package jfuture.ruby;

import java.util.List;
import java.util.Map;
import jfuture.core.Nullable;
import org.jruby.RubyBoolean;
import org.jruby.RubyHash;
import org.jruby.RubySymbol;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The keyword options of one call, checked against the names that the method knows. */
final class Options {
  private static final Options NONE = new Options(List.of(), new IRubyObject[0]);

  private final List<String> known;
  private final IRubyObject[] values;

  private Options(List<String> known, IRubyObject[] values) {
    this.known = known;
    this.values = values;
  }

  /** Reads the Hash that may follow the given number of positional arguments. */
  static Options after(int positional, IRubyObject[] args, List<String> known) {
    if (args.length <= positional) {
      return NONE;
    }
    if (!(args[positional] instanceof RubyHash hash)) {
      throw Arguments.bad(args[positional], "options", "keywords");
    }
    IRubyObject[] values = new IRubyObject[known.size()];
    for (Object element : hash.directEntrySet()) {
      Map.Entry<?, ?> entry = (Map.Entry<?, ?>) element;
      IRubyObject key = (IRubyObject) entry.getKey();
      int index = key instanceof RubySymbol symbol ? known.indexOf(symbol.idString()) : -1;
      if (index < 0) {
        String message = "unknown option %s (known options: %s)";
        throw hash.getRuntime()
            .newArgumentError(message.formatted(Arguments.show(key), String.join(", ", known)));
      }
      values[index] = (IRubyObject) entry.getValue();
    }
    return new Options(known, values);
  }

  /** Null if the option was not given. */
  @Nullable
  IRubyObject get(String name) {
    int index = values.length == 0 ? -1 : known.indexOf(name);
    return index < 0 ? null : values[index];
  }

  /** Null if the option was not given, or is nil. */
  @Nullable
  IRubyObject present(String name) {
    IRubyObject value = get(name);
    return value == null || value.isNil() ? null : value;
  }

  String name(String option, String absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.name(value, option);
  }

  int count(String option, int min, int absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.count(value, option, min);
  }

  long nanos(String option, long absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.millisAsNanos(value, option);
  }

  /** For a duration whose default is nil. */
  long optionalNanos(String option, long absent) {
    return present(option) == null ? absent : nanos(option, absent);
  }

  boolean flag(String option, boolean absent) {
    IRubyObject value = get(option);
    if (value != null && !value.isNil() && !(value instanceof RubyBoolean)) {
      throw Arguments.bad(value, option, "true or false");
    }
    return value == null ? absent : value.isTrue();
  }

  IRubyObject required(ThreadContext context, String option) {
    IRubyObject value = get(option);
    if (value == null) {
      throw context.runtime.newArgumentError("missing option " + option + ":");
    }
    return value;
  }
}
