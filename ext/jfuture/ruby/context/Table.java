package jfuture.ruby.context;

import java.util.Map;
import jfuture.core.util.Nullable;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** One place in which Ruby code keeps state for the current thread. */
interface Table {
  /** Says which table it is, in an error's message. */
  String name();

  /** The rule for a key that has none of its own. */
  default Rule usualRule() {
    return Rule.COPY;
  }

  /** The thread's entries, or null if it has never had any. */
  @Nullable
  Map<IRubyObject, IRubyObject> read(ThreadContext context);

  /** Replaces the thread's entries with ones that {@link #read} or {@link #create} has given. */
  void write(ThreadContext context, @Nullable Map<IRubyObject, IRubyObject> entries);

  /** Makes empty entries, which tell the watch of each use of a key if there is one. */
  Map<IRubyObject, IRubyObject> create(ThreadContext context, HeldBack.@Nullable Watch watch);

  HeldBack.@Nullable Watch watchOf(Map<IRubyObject, IRubyObject> entries);
}
