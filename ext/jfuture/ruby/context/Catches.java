package jfuture.ruby.context;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.JrubyFields;
import org.jruby.exceptions.CatchThrow;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * The tags that a creator is catching. A block catches them too, so that a throw leaves it as a
 * throw does, and not as an UncaughtThrowError that its own rescue clauses would take.
 */
final class Catches {
  private final IRubyObject[] tags;

  private Catches(IRubyObject[] tags) {
    this.tags = tags;
  }

  /** Null if there are none. */
  static @Nullable Catches of(ThreadContext context) {
    int count = (Integer) Objects.requireNonNull(JrubyFields.LAST_CATCH.read(context)) + 1;
    if (count == 0) {
      return null;
    }
    var stack = (CatchThrow[]) Objects.requireNonNull(JrubyFields.CATCHES.read(context));
    // Each tag is kept once, so that a chain of blocks does not pile them up.
    Set<IRubyObject> tags = Collections.newSetFromMap(new IdentityHashMap<>(count));
    Arrays.stream(stack, 0, count).forEach(one -> tags.add(one.tag));
    return new Catches(tags.toArray(IRubyObject[]::new));
  }

  IRubyObject around(ThreadContext context, Function<ThreadContext, IRubyObject> work) {
    int pushed = 0;
    for (IRubyObject tag : tags) {
      // A block that runs on its creator leaves that one's catches alone, which a timeout needs.
      if (context.getActiveCatch(tag) == null) {
        context.pushCatch(new CatchThrow(tag));
        pushed++;
      }
    }
    try {
      return work.apply(context);
    } finally {
      for (int i = 0; i < pushed; i++) {
        context.popCatch();
      }
    }
  }
}
