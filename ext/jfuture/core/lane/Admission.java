package jfuture.core.lane;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.LongAdder;
import jfuture.core.cell.Cell;
import jfuture.core.task.Lane;

/** A named lane's front door: it closes when a shutdown begins, and counts what was refused. */
public final class Admission {
  final Lane lane;
  public final LongAdder rejected = new LongAdder();

  /** Settles as a shutdown of any kind begins. */
  public final Cell<Boolean> closing;

  /**
   * The paced lanes that run on this one. What they have accepted comes here only when it is due.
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

  /** For work that a drain could never finish. */
  public void refuseIfClosing() {
    if (closing.isDone()) {
      throw shutDown();
    }
  }

  /** Work that is being drained may still start the work that it needs. */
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
    return new RejectedExecutionException("pool " + lane.name + " " + why);
  }
}
