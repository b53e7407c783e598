package jfuture.core.lane;

import java.util.Objects;
import java.util.concurrent.Executor;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Lane;
import jfuture.core.task.RunnableBody;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** A limited lane that users hold and name. Its subclasses decide when a task may start. */
public abstract class Throttle extends CarrierLane implements NamedLane {
  /** What users hold. */
  private final class View implements Executor {
    private final Throttle lane = Throttle.this;

    @Override
    public void execute(Runnable command) {
      lane.admit(new Task<>(lane, RunnableBody.INSTANCE, Objects.requireNonNull(command)));
    }
  }

  private final View view = new View();
  private final Admission admission = new Admission(this);
  private volatile boolean stopped;

  Throttle(String name, Kind kind, Lane target, int limit) {
    super(name, kind, target, limit);
  }

  /** Null if the executor is not a throttle. */
  public static @Nullable Throttle behind(Executor executor) {
    return executor instanceof View view ? view.lane : null;
  }

  @Override
  public final Executor executor() {
    return view;
  }

  @Override
  protected final void admit(Task<?, ?> task) {
    admission.check();
    reserve();
    enqueueNew(task);
  }

  @Override
  protected final void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline) {
    if (!stopped) {
      super.enqueue(task, trampoline);
    }
    // Also after queueing: a stop that began meanwhile may have missed this task.
    if (stopped) {
      throw admission.shutDown();
    }
  }

  @Override
  public final boolean isServedBy(ThreadState thread) {
    for (Task<?, ?> task = thread.root().outermost(); task != null; task = task.nested()) {
      if (task.lane.equals(this)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public final Admission admission() {
    return admission;
  }

  @Override
  public void stop() {
    stopped = true;
    cancelAll(STOPPED);
  }
}
