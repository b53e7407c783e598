package jfuture.core.lane;

import jfuture.core.task.Engine;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;

/** Runs each task at once, on the thread that starts it. */
public final class InlineLane extends ForeignLane {
  public InlineLane(Engine engine) {
    super(engine, "inline", Runnable::run, new ForeignThreads(work -> work.end(null)));
  }

  @Override
  protected void admit(Task<?, ?> task) {
    Runner.runUnqueued(task);
  }
}
