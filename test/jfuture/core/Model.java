package jfuture.core;

import static org.junit.jupiter.api.Assertions.assertNull;

import org.jetbrains.lincheck.Lincheck;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * A small program that Lincheck runs under many schedules, switching threads at each access to
 * shared memory. It fails if one schedule throws or hangs. A whole pool is too large for that, so a
 * model takes one part and drives it with plain threads.
 */
@ExtendWith(InvariantCheck.class)
public abstract class Model {
  private static final int SCHEDULES = Integer.getInteger("schedules", 500);

  /** The program makes all its own state, since it is run again for each schedule. */
  protected static void check(Runnable program) {
    Lincheck.runConcurrentTest(SCHEDULES, program);
  }

  /** Runs each part on a thread of its own, and waits for them all. */
  protected static void together(Runnable... parts) {
    Thread[] threads = new Thread[parts.length];
    Throwable[] errors = new Throwable[parts.length];
    for (int i = 0; i < parts.length; i++) {
      int part = i;
      threads[i] =
          new Thread(
              () -> {
                try {
                  parts[part].run();
                } catch (RuntimeException | AssertionError error) {
                  errors[part] = error;
                }
              });
      threads[i].start();
    }
    for (int i = 0; i < parts.length; i++) {
      try {
        threads[i].join();
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
      assertNull(errors[i]);
    }
  }
}
