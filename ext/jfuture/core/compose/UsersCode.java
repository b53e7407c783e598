package jfuture.core.compose;

import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;

/** How a listener calls code that may block or throw. */
final class UsersCode {
  private UsersCode() {}

  /** Runs it here, unless this is the timers' thread. What it throws is reported. */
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
