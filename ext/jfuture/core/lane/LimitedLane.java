package jfuture.core.lane;

import jfuture.core.cell.Trampoline;
import jfuture.core.permit.Permits;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;

/** Runs at most so many tasks at once on another lane. */
public final class LimitedLane extends Throttle implements Lender {
  private final Permits permits =
      new Permits(() -> limit, () -> Trampoline.run(this::sendCarrierIfRoom));

  public LimitedLane(String name, Lane target, int limit, Bound bound) {
    super(name, Kind.LIMITED, target, limit, bound);
  }

  @Override
  boolean tryTake(boolean isForBatch) {
    return slots.tryTake(limit, bound.queueSize(), isForBatch);
  }

  @Override
  public Permits permits() {
    return permits;
  }

  @Override
  public boolean isStarved() {
    return slots.inUse() > limit;
  }

  @Override
  public Stats stats() {
    return stats(admission().rejected.sum());
  }

  @Override
  public int maxSize() {
    return limit;
  }

  @Override
  String ownLimits() {
    return "limit: " + limit + ", on: " + target.label;
  }

  @Override
  public void stop() {
    super.stop();
    permits.removeLimit();
  }
}
