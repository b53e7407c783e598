package jfuture.ruby.internals;

import java.util.List;
import java.util.stream.Stream;
import org.jruby.Ruby;
import org.jruby.RubyThread;
import org.jruby.ext.fiber.ThreadFiber;
import org.jruby.internal.runtime.ThreadService;
import org.jruby.ir.IRManager;
import org.jruby.runtime.ThreadContext;

/**
 * The private fields without which the gem does not load. They are constants, because reflection is
 * cheap only where the JVM sees that.
 */
public final class JrubyFields {
  public static final PrivateField FIBER_LOCALS = ofThread("fiberLocalVariables");
  public static final PrivateField THREAD_VARIABLES = ofThread("threadLocalVariables");
  public static final PrivateField MASKS = ofThread("interruptMaskStack");
  public static final PrivateField RAISES = ofThread("pendingInterruptQueue");
  public static final PrivateField NO_RAISE_DUE = ofThread("pendingInterruptQueueChecked");
  public static final PrivateField CATCHES = PrivateField.of(ThreadContext.class, "catchStack");
  public static final PrivateField LAST_CATCH = PrivateField.of(ThreadContext.class, "catchIndex");
  public static final PrivateField THREADS = PrivateField.of(ThreadService.class, "rubyThreadMap");
  public static final PrivateField IR_LISTENER =
      PrivateField.of(IRManager.class, "irScopeListener");
  static final PrivateField SCOPES = PrivateField.of(ThreadContext.class, "scopeStack");
  static final PrivateField EXIT_HANDLERS = PrivateField.of(Ruby.class, "exitBlocks");

  // JRuby 9.4 has neither of these, and no need for them.
  public static final PrivateField KILLED = ofThread("killed");
  public static final PrivateField FIBER_STORAGE = PrivateField.of(ThreadFiber.class, "storage");

  private static final List<PrivateField> ALWAYS =
      List.of(
          FIBER_LOCALS,
          THREAD_VARIABLES,
          MASKS,
          RAISES,
          NO_RAISE_DUE,
          CATCHES,
          LAST_CATCH,
          THREADS,
          IR_LISTENER,
          SCOPES,
          EXIT_HANDLERS);

  private JrubyFields() {}

  private static PrivateField ofThread(String name) {
    return PrivateField.of(RubyThread.class, name);
  }

  /** Raises a LoadError that names the missing fields. */
  public static void check(Ruby runtime) {
    String version = runtime.getObject().getConstant("JRUBY_VERSION").toString();
    List<String> missing =
        Stream.concat(
                ALWAYS.stream(),
                version.startsWith("9.") ? Stream.empty() : Stream.of(KILLED, FIBER_STORAGE))
            .filter(field -> field.field() == null)
            .map(PrivateField::name)
            .toList();
    if (!missing.isEmpty()) {
      throw runtime.newLoadError(
          "j_future cannot run on JRuby %s, where it cannot reach these private fields: %s. Update the gem."
              .formatted(version, String.join(", ", missing)));
    }
  }
}
