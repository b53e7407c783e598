package jfuture.ruby.binding;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyHash;
import org.jruby.RubySymbol;
import org.jruby.runtime.builtin.IRubyObject;

/** The keyword options of one call, checked against the names that the method knows. */
public record Options(Map<String, IRubyObject> given) {
  private static final Options NONE = new Options(Map.of());

  /** Reads the Hash that may follow the given number of positional arguments. */
  public static Options after(int positional, Call call, List<String> known) {
    if (call.args().length <= positional) {
      return NONE;
    }
    if (!(call.arg(positional) instanceof RubyHash hash)) {
      throw Arguments.bad(call.arg(positional), "options", "keywords");
    }
    Map<String, IRubyObject> given = new HashMap<>(4);
    for (Map.Entry<IRubyObject, IRubyObject> entry : Hashes.entries(hash)) {
      if (!(entry.getKey() instanceof RubySymbol key && known.contains(key.idString()))) {
        String message = "unknown option %s (known options: %s)";
        throw hash.getRuntime()
            .newArgumentError(
                message.formatted(Arguments.show(entry.getKey()), String.join(", ", known)));
      }
      given.put(key.idString(), entry.getValue());
    }
    return new Options(given);
  }

  /** Null if the option was not given. */
  public @Nullable IRubyObject get(String name) {
    return given.get(name);
  }

  /** Null if the option was not given, or is nil. */
  public @Nullable IRubyObject present(String name) {
    IRubyObject value = get(name);
    return value == null || value.isNil() ? null : value;
  }

  public String name(String option, String absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.name(value, option);
  }

  public int count(String option, int min, int absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.count(value, option, min);
  }

  public long nanos(String option, long absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.millisAsNanos(value, option);
  }

  /** For a time limit, where nil means none. */
  public long limit(String option) {
    return optionalNanos(option, Durations.FOREVER);
  }

  /** For a duration whose default is nil. */
  public long optionalNanos(String option, long absent) {
    return present(option) == null ? absent : nanos(option, absent);
  }

  public boolean flag(String option, boolean absent) {
    IRubyObject value = get(option);
    return value == null ? absent : Arguments.flag(value, option);
  }

  /** For a flag that the call takes like its kin, but cannot turn off. */
  public void requireTrue(String option) {
    IRubyObject value = get(option);
    if (value != null && !Arguments.flag(value, option)) {
      throw Arguments.bad(value, option, "true here");
    }
  }

  public IRubyObject required(Call call, String option) {
    IRubyObject value = get(option);
    if (value == null) {
      throw call.context().runtime.newArgumentError("missing option " + option + ":");
    }
    return value;
  }
}
