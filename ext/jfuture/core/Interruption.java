package jfuture.core;

/**
 * Pursues a cancelled body until an interrupt has landed in it. An interrupt is sent only under
 * this object's lock, and the runner withdraws any that is left under the same lock before it runs
 * anything else. So none can reach a nested task, or the worker's next one.
 */
public final class Interruption extends Listener {
  private static final long FIRST_RETRY_NANOS = 500_000;
  private static final long LAST_RETRY_NANOS = 20_000_000;

  private final Engine engine;
  private final Interrupter interrupter;
  private int holds;
  private boolean over;

  Interruption(Engine engine, Interrupter interrupter) {
    this.engine = engine;
    this.interrupter = interrupter;
  }

  @Override
  void onSettled(Cell<?> source, Cascade cascade) {
    pursue();
  }

  void pursue() {
    attemptThenWait(FIRST_RETRY_NANOS);
  }

  private void attemptThenWait(long nanos) {
    engine
        .timers()
        .relay(
            () -> {
              if (!attempt()) {
                long next = Math.min(2 * nanos, LAST_RETRY_NANOS);
                engine.timers().schedule(nanos, () -> attemptThenWait(next));
              }
            });
  }

  synchronized boolean attempt() {
    return over || (holds == 0 && interrupter.attempt());
  }

  synchronized void hold() {
    interrupter.withdraw();
    holds++;
  }

  synchronized void resume() {
    holds--;
  }

  synchronized void end() {
    over = true;
    interrupter.withdraw();
  }
}
