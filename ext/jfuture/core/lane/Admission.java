package jfuture.core.lane;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.LongAdder;
import jfuture.core.cell.Cell;
import jfuture.core.task.Lane;

/**
 * Decides whether a named lane still takes new work, which ends when a shutdown begins. It also
 * counts the refusals.
 */
public final class Admission {
  final Lane lane;
  public final LongAdder rejected = new LongAdder();

  /** Settles as a shutdown of any kind begins. */
  public final Cell<Boolean> closing;

  /**
   * The paced lanes that run on this one. A shutdown has to ask them too, because their tasks reach
   * this lane only when they are due.
   */
  final Set<PacedLane> pacedAbove =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private volatile boolean closed;

  public Admission(Lane lane) {
    this.lane = lane;
    this.closing = new Cell<>(lane.engine);
  }

  void close() {
    closed = true;
    closing.settle(true);
  }

  /**
   * Throws once a shutdown has begun. It is for periodic jobs, which would keep the lane from ever
   * draining.
   */
  public void refuseIfClosing() {
    if (closing.isDone()) {
      throw shutDown();
    }
  }

  /**
   * Throws if the lane is shutting down. The lane's own blocks are exempt, because they may need to
   * start more work in order to finish.
   */
  public void check() {
    if (closed && !lane.isServedBy(lane.engine.thread())) {
      throw shutDown();
    }
  }

  public RejectedExecutionException shutDown() {
    return reject("is shut down");
  }

  public RejectedExecutionException reject(String why) {
    rejected.increment();
    return new RejectedExecutionException("pool " + lane.label + " " + why);
  }
}
