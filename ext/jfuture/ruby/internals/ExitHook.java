package jfuture.ruby.internals;

import java.util.List;
import java.util.Objects;
import org.jruby.Ruby;

/** Runs an action when a runtime exits, after every {@code at_exit} handler. */
public final class ExitHook {
  private ExitHook() {}

  /**
   * Adds the action at the very end of JRuby's private list of handlers. An ordinary handler would
   * run too early, because a test runner that starts in {@code at_exit} may have been registered
   * before the gem was loaded.
   */
  @SuppressWarnings("unchecked")
  public static void install(Ruby runtime, Runnable action) {
    Ruby.ExitFunction hook =
        context -> {
          action.run();
          return 0;
        };
    ((List<Ruby.ExitFunction>) Objects.requireNonNull(JrubyFields.EXIT_HANDLERS.read(runtime)))
        .add(hook);
  }
}
