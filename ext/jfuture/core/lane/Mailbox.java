package jfuture.core.lane;

import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;

/** An actor's lane. Its calls run in order, never one inside another, so it lends no permit. */
public final class Mailbox<V> extends LimitedLane {
  private final int size;
  private final V state;
  public final Cell<V> termination;
  private boolean stopped;

  /** Holds {@code size} calls besides the running one. Its termination gives {@code state}. */
  public Mailbox(Lane target, int size, V state) {
    super(target.name, target, 1);
    this.size = size;
    this.state = state;
    this.termination =
        new Cell<>(engine) {
          @Override
          public void forEachDependency(Consumer<Cell<?>> visitor) {
            currentCarriers().forEach(visitor);
          }

          @Override
          public String describe() {
            return "an actor's termination";
          }
        };
  }

  /** Refuses further calls, and terminates once the accepted ones are over. */
  public void stop() {
    synchronized (this) {
      stopped = true;
    }
    Trampoline.run(this::onIdle);
  }

  @Override
  protected void admit(Task<?, ?> task) {
    synchronized (this) {
      if (stopped || !slots.tryTake(size + 1L)) {
        throw new RejectedExecutionException(
            stopped
                ? "the actor is stopped"
                : "the actor's mailbox is full (mailbox_size: " + size + ")");
      }
    }
    enqueueNew(task);
  }

  @Override
  void onCarrierSent(Task<?, ?> carrier) {
    termination.announce(carrier);
  }

  @Override
  void onIdle(Trampoline trampoline) {
    boolean ended;
    synchronized (this) {
      ended = stopped && isIdle();
    }
    if (ended) {
      termination.settle(state, trampoline);
    }
  }
}
