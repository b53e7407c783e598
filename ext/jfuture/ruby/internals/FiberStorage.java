package jfuture.ruby.internals;

import jfuture.core.util.Nullable;
import org.jruby.RubyHash;
import org.jruby.ext.fiber.ThreadFiber;
import org.jruby.runtime.ThreadContext;

/**
 * Reads and writes the Hash behind {@code Fiber[]}, which exists from JRuby 10 on. Null means that
 * it is empty, as it does in JRuby.
 */
public final class FiberStorage {
  /** The private field is used because Ruby's own Fiber#storage= warns that it is experimental. */
  private static final PrivateField STORAGE = PrivateField.of(ThreadFiber.class, "storage");

  private FiberStorage() {}

  public static @Nullable RubyHash get(ThreadContext context) {
    return STORAGE.field() != null && STORAGE.read(context.getFiber()) instanceof RubyHash hash
        ? hash
        : null;
  }

  @SuppressWarnings("ReferenceEquality")
  public static void set(ThreadContext context, @Nullable RubyHash storage) {
    if (storage != get(context)) {
      STORAGE.write(context.getFiber(), storage);
    }
  }

  public static @Nullable RubyHash copy(@Nullable RubyHash storage) {
    return storage == null || storage.isEmpty() ? null : (RubyHash) storage.dup();
  }
}
