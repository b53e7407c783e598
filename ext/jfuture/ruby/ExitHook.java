package jfuture.ruby;

import java.lang.reflect.Field;
import java.util.List;
import org.jruby.Ruby;

/** Runs an action when a runtime exits, after every {@code at_exit} handler. */
final class ExitHook {
  private ExitHook() {}

  /**
   * A test runner that starts in {@code at_exit} may have registered before the gem was loaded, and
   * so run after an ordinary handler. JRuby has no public way to the end of its list.
   */
  @SuppressWarnings("unchecked")
  static void install(Ruby runtime, Runnable action) {
    Ruby.ExitFunction hook =
        context -> {
          action.run();
          return 0;
        };
    try {
      Field handlers = Ruby.class.getDeclaredField("exitBlocks");
      handlers.setAccessible(true);
      ((List<Ruby.ExitFunction>) handlers.get(runtime)).add(hook);
    } catch (ReflectiveOperationException | RuntimeException inaccessible) {
      runtime.pushExitFunction(hook);
    }
  }
}
