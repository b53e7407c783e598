package jfuture.core.lane;

import jfuture.core.task.Body;
import jfuture.core.task.ThreadState;

/** Runs a plain Runnable, which has no source. */
public final class RunnableBody implements Body<Runnable, Boolean> {
  public static final RunnableBody INSTANCE = new RunnableBody();

  private RunnableBody() {}

  @Override
  public Boolean run(ThreadState thread, Runnable work) {
    work.run();
    return true;
  }
}
