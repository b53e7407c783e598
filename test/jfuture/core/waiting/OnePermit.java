package jfuture.core.waiting;

import jfuture.core.ManualLane;
import jfuture.core.cell.Trampoline;
import jfuture.core.permit.Permits;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;

/** A lane with one permit and no threads, which keeps the requests that it is asked to serve. */
final class OnePermit extends Lane implements Lender {
  final Permits permits = new Permits(() -> 1, () -> {});
  volatile SpareWork request;

  OnePermit() {
    super(ManualLane.ENGINE, "one permit", Kind.POOLED, null);
  }

  @Override
  public void enqueue(Task<?, ?> task, Trampoline trampoline) {}

  @Override
  public Permits permits() {
    return permits;
  }

  @Override
  public void startSpare(SpareWork asked) {
    request = asked;
  }

  @Override
  public boolean isStarved() {
    return true;
  }
}
