package jfuture.core.lane;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.LongAdder;
import jfuture.core.task.Lane;

/** A named lane's front door: it closes when a shutdown begins, and counts what was refused. */
public final class Admission {
  final Lane lane;
  public final LongAdder rejected = new LongAdder();
  private volatile boolean closed;

  public Admission(Lane lane) {
    this.lane = lane;
  }

  void close() {
    closed = true;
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
