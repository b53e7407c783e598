package jfuture.core.lane;

import java.util.Optional;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;

/**
 * Stands for the head of a carrier lane's queue in the graph of dependencies. Every queued task
 * depends on it, and it never settles. It also serves as the carriers' body and as their listener.
 */
final class QueueHead extends Cell<Boolean>
    implements Body.Carrying<Optional<Task<?, ?>>, Boolean> {
  /** A carrier. If a waiter runs it out of turn, its input is the task that the waiter wants. */
  private static final class Carrier extends Task<Optional<Task<?, ?>>, Boolean> {
    Carrier(Lane target, QueueHead head) {
      super(target, head, Optional.empty());
    }

    @Override
    protected void onClaimedFor(Task<?, ?> wanted) {
      supply(Optional.of(wanted));
    }
  }

  private final CarrierLane lane;

  QueueHead(CarrierLane lane) {
    super(lane.engine);
    this.lane = lane;
  }

  Task<?, ?> newCarrier() {
    Carrier carrier = new Carrier(lane.target, this);
    carrier.addListener(this);
    return carrier;
  }

  @Override
  public Lane carried() {
    return lane;
  }

  @Override
  public Object site() {
    return this;
  }

  @Override
  public Boolean run(ThreadState thread, Optional<Task<?, ?>> wanted) {
    Runnable work =
        () ->
            wanted.ifPresentOrElse(
                task -> lane.carryOutOfTurn(task, thread), () -> lane.carry(thread));
    if (lane instanceof Lender lender) {
      thread.root().permits.runIn(lender.permits(), work);
    } else {
      work.run();
    }
    return true;
  }

  @Override
  protected void onSettled(Cell<?> carrier, Trampoline trampoline) {
    lane.carrierEnded(carrier, trampoline);
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    lane.carriersAhead().forEach(visitor);
  }

  @Override
  public Dependence dependence() {
    return lane.kind.keepsOrder() ? Dependence.ORDER : Dependence.PERMIT;
  }
}
