package jfuture.ruby;

import java.lang.reflect.Field;
import jfuture.core.Nullable;
import org.jruby.RubyHash;
import org.jruby.ext.fiber.ThreadFiber;
import org.jruby.runtime.ThreadContext;

/** What {@code Fiber[]} holds, from JRuby 10 on. Null stands for none, as it does in JRuby. */
final class FiberStorage {
  /** Ruby's own Fiber#storage= warns that it is experimental. */
  private static final @Nullable Field STORAGE = PrivateField.field(ThreadFiber.class, "storage");

  private FiberStorage() {}

  static @Nullable RubyHash get(ThreadContext context) {
    return STORAGE == null ? null : (RubyHash) PrivateField.read(STORAGE, context.getFiber());
  }

  @SuppressWarnings("ReferenceEquality")
  static void set(ThreadContext context, @Nullable RubyHash storage) {
    if (storage != get(context)) {
      PrivateField.write(STORAGE, context.getFiber(), storage);
    }
  }

  static @Nullable RubyHash copy(@Nullable RubyHash storage) {
    return storage == null || storage.isEmpty() ? null : (RubyHash) storage.dup();
  }
}
