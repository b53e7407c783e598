package jfuture.ruby.race;

import java.util.List;
import java.util.Set;
import jfuture.core.util.Text;
import org.jruby.RubyModule;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.builtin.IRubyObject;

/** Two uses that nothing orders, in words. {@code lines} are the places of both. */
record Race(Set<String> lines, String message) {
  private static final String WAYS_OUT =
      "read the future before the other use, or hold one Mutex in both places";

  static Set<String> pairOf(Access first, Access second) {
    return Set.copyOf(List.of(first.place(), second.place()));
  }

  static Race of(Access earlier, Access later, Object holder, Use use) {
    boolean isAlike = earlier.strand().label.equals(later.strand().label);
    List<String> lines =
        List.of(
            "Nothing orders two uses of " + subject(holder, use) + ":",
            describe(earlier, earlier.strand().label),
            describe(later, isAlike ? "another one from the same line" : later.strand().label),
            cure(holder, use) + ", " + WAYS_OUT + ".");
    return new Race(
        pairOf(earlier, later), String.join("\n", lines.stream().map(Text::printable).toList()));
  }

  private static String describe(Access access, String user) {
    String verb = access.way() == Access.Way.READ ? "read" : "changed";
    return "  it is %s at %s, by %s".formatted(verb, access.place(), user);
  }

  private static String subject(Object holder, Use use) {
    if (holder instanceof DynamicScope) {
      return "the local variable " + use.label();
    }
    if (!(holder instanceof IRubyObject object)) {
      return "the global variable " + use.label();
    }
    String type = object.getType().getName();
    if (use.name().equals(Location.CONTENTS)) {
      return use.label().isEmpty() ? "one " + type : "the " + type + " in " + use.label();
    }
    return use.label()
        + " of "
        + (object instanceof RubyModule owner ? owner.getName() : "one " + type);
  }

  private static String cure(Object holder, Use use) {
    if (holder instanceof DynamicScope) {
      return "Pass a value in with arg: and let the block return its result";
    }
    if (use.name().equals(Location.CONTENTS)) {
      return "Let each block return its part";
    }
    return holder instanceof IRubyObject && !(holder instanceof RubyModule)
        ? "Use a local variable or give each block an object of its own"
        : "Use a local variable or a JFuture::Local";
  }
}
