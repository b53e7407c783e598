package jfuture.core.compose;

import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;

/**
 * Lets a listener call a user's code, although that code may block or throw and a listener must
 * not.
 */
final class UsersCode {
  private UsersCode() {}

  /**
   * Runs the code on this thread, or on another if this is the timers' thread. Whatever it throws
   * is reported.
   */
  static void call(Engine engine, Trampoline trampoline, Runnable code) {
    Runnable guarded =
        () -> {
          try {
            code.run();
          } catch (Throwable error) {
            engine.host.reportUnhandled(error, null);
          }
        };
    if (engine.timers.isCurrentThread()) {
      engine.timers.relay(guarded, noThread -> guarded.run());
    } else {
      engine.thread().caller.callOut(trampoline, guarded);
    }
  }
}
