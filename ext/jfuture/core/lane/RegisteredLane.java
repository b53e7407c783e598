package jfuture.core.lane;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Engine;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** A foreign executor that has a name. It tracks the gem's tasks, and knows of no others. */
public final class RegisteredLane extends ForeignLane implements NamedLane {
  private final Admission admission = new Admission(this);
  private final Slots slots = new Slots();
  private final Set<Task<?, ?>> unsettled = ConcurrentHashMap.newKeySet();
  private volatile boolean stopped;

  private final Listener forget = Listener.of((task, trampoline) -> unsettled.remove(task));

  public RegisteredLane(Engine engine, String name, Executor executor, ForeignThreads threads) {
    super(engine, name, executor, threads);
  }

  @Override
  protected void admit(Task<?, ?> task) throws InterruptedException {
    admission.check();
    super.admit(task);
  }

  @Override
  protected void reserve() {
    slots.take();
  }

  @Override
  public void release(boolean ran) {
    slots.free(ran);
  }

  @Override
  protected void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline) {
    if (unsettled.add(task) && !task.addListener(forget)) {
      unsettled.remove(task);
    }
    if (stopped) {
      throw admission.shutDown();
    }
    try {
      super.enqueue(task, trampoline);
    } catch (Throwable refusal) {
      admission.rejected.increment();
      throw refusal;
    }
  }

  @Override
  protected void forget(Task<?, ?> task) {
    unsettled.remove(task);
    task.removeListener(forget);
  }

  @Override
  public Admission admission() {
    return admission;
  }

  @Override
  public Stats stats() {
    long queued = unsettled.stream().filter(Task::isQueued).count();
    long active = Math.max(0, slots.inUse() - queued);
    long rejected = admission.rejected.sum();
    return executor() instanceof ThreadPoolExecutor pool
        ? slots.stats(pool.getPoolSize(), pool.getLargestPoolSize(), active, rejected)
        : slots.stats(0, 0, active, rejected);
  }

  @Override
  public int maxSize() {
    return executor() instanceof ThreadPoolExecutor pool ? pool.getMaximumPoolSize() : 0;
  }

  @Override
  public String limits() {
    return "registered "
        + executor().getClass().getName()
        + (maxSize() > 0 ? ", max_pool_size: " + maxSize() : "");
  }

  @Override
  public Stream<? extends Runnable> queued() {
    return unsettled.stream().filter(Task::isQueued).limit(slots.inUse());
  }

  @Override
  public boolean isIdle() {
    return slots.inUse() == 0;
  }

  @Override
  public void stop() {
    stopped = true;
    unsettled.stream().filter(task -> !task.hasLeft()).forEach(task -> task.cancel(STOPPED));
    if (executor() instanceof ExecutorService service) {
      service.shutdown();
    } else if (executor() instanceof AutoCloseable adapter) {
      try {
        adapter.close();
      } catch (Exception e) {
        engine.host.reportUnhandled(e, null);
      }
    }
  }
}
