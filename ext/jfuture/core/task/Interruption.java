package jfuture.core.task;

import java.util.Objects;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Invariants;

/**
 * Interrupts a cancelled body. It keeps trying until the body is at a point where an interrupt can
 * land.
 */
public final class Interruption extends Listener {
  private static final long FIRST_RETRY_NANOS = 500_000;
  private static final long LAST_RETRY_NANOS = 20_000_000;

  private final Engine engine;
  private final Interrupter interrupter;
  private int holds;
  private boolean over;
  private volatile boolean isEarly;

  Interruption(Engine engine, Interrupter interrupter) {
    this.engine = engine;
    this.interrupter = interrupter;
  }

  /** Runs part of the thread's current task so that cancelling that task interrupts it. */
  public static <V> V allowDuring(ThreadState thread, Interrupter interrupter, Supplier<V> work) {
    Task<?, ?> task = Objects.requireNonNull(thread.current());
    Interruption interruption = new Interruption(task.lane.engine, interrupter);
    Interruption outer = thread.interruption;
    thread.interruption = interruption;
    try {
      Trampoline.run(trampoline -> task.listen(interruption, trampoline));
      return work.get();
    } catch (Throwable perhapsInterrupt) {
      if (interruption.isEarly) {
        task.environment.heldEnds.catchUp(task);
      }
      throw perhapsInterrupt;
    } finally {
      thread.interruption = outer;
      task.removeListener(interruption);
      interruption.end();
    }
  }

  /**
   * Interrupts another thread's cancelled task, although that task is not interruptible. A task
   * that is interruptible is being interrupted already.
   */
  public static void force(Engine engine, ThreadState thread, Interrupter interrupter) {
    if (thread.interruption == null) {
      new Interruption(engine, interrupter).pursue();
    }
  }

  /**
   * Interrupts the calling thread's body, if it is interruptible, although its future has not ended
   * yet. That end has been held back, and counts only if the interrupt lands.
   */
  public static void beginEarly(ThreadState thread) {
    Interruption own = thread.interruption;
    if (own != null && !own.isHeld() && !own.isEarly) {
      own.isEarly = true;
      own.pursue();
    }
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    if (!isEarly) {
      pursue();
    }
  }

  private void pursue() {
    engine.timers.relay(() -> attemptThenWait(FIRST_RETRY_NANOS), Interruption::giveUp);
  }

  private void attemptThenWait(long nanos) {
    if (!attempt()) {
      long next = Math.min(2 * nanos, LAST_RETRY_NANOS);
      engine.timers.relayAfter(nanos, () -> attemptThenWait(next), Interruption::giveUp);
    }
  }

  /**
   * Does nothing. If no thread can be started to send the interrupt, the body is left to notice the
   * cancellation itself.
   */
  private static void giveUp(Throwable noThread) {}

  synchronized boolean attempt() {
    return over || (holds == 0 && interrupter.attempt());
  }

  synchronized void hold() {
    interrupter.withdraw();
    holds++;
  }

  synchronized void resume() {
    assert holds > 0 : Invariants.broken("interrupts are resumed only if held");
    holds--;
  }

  synchronized boolean isHeld() {
    return holds > 0;
  }

  synchronized void end() {
    over = true;
    interrupter.withdraw();
  }
}
