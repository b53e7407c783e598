package jfuture.ruby.context;

import java.util.Objects;
import jfuture.core.util.Nullable;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** What a block gets for the value of one key. */
public record Rule(Way way, @Nullable RubyProc code) {
  /** The Ruby layer names these in lower case. */
  public enum Way {
    /** What a {@link Copier} makes of the value. */
    COPY,
    SAME,
    /** A {@link ShallowCopy} of the value. */
    SHALLOW,
    /** A copy of the value, with a shallow copy of each of its parts. */
    PARTS,
    /** What the rule's code makes of the value. The code also gets its own earlier results. */
    CUSTOM,
    /** The same, but the value outlasts the block, so that the framework can clean it up. */
    LASTING,
    NOTHING,
    /**
     * The key describes the thread itself, such as the locks that it holds, and so stays there
     * whichever block runs. If the rule has code, that gives a Hash of keys to carry in its place.
     */
    STAYS
  }

  static final Rule COPY = new Rule(Way.COPY, null);
  static final Rule SAME = new Rule(Way.SAME, null);

  /** Null if the value is held back. */
  @Nullable
  IRubyObject apply(ThreadContext context, IRubyObject value, Copier copier) {
    if (value.isNil()) {
      return value;
    }
    return switch (way) {
      case COPY -> copier.copyOf(value);
      case SHALLOW -> ShallowCopy.of(context, value);
      case PARTS -> ShallowCopy.withParts(context, value);
      case CUSTOM, LASTING -> call(context, value);
      default -> value;
    };
  }

  IRubyObject call(ThreadContext context, IRubyObject value) {
    context.callInfo = 0;
    return Objects.requireNonNull(code).call(context, value);
  }
}
