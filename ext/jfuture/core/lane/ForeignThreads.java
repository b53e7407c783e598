package jfuture.core.lane;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import jfuture.core.permit.Permits;
import jfuture.core.task.Lender;
import jfuture.core.task.ThreadState;

/**
 * The permits of one foreign executor. Each of its threads holds one while it runs one of the gem's
 * tasks, and can lend that like any worker. The executor keeps to its own size, so the permits have
 * no limit. But one that has never been seen to use two threads at once has a single permit,
 * because its blocks may rely on never running side by side.
 */
public final class ForeignThreads {
  private final AtomicInteger present = new AtomicInteger();
  private volatile int limit = 1;
  final Permits permits = new Permits(() -> limit, () -> {});
  final DroppedTasks dropped = new DroppedTasks();
  final Consumer<Lender.SpareWork> spares;

  public ForeignThreads(Consumer<Lender.SpareWork> spares) {
    this.spares = spares;
  }

  void enter(ThreadState thread) {
    if (present.incrementAndGet() > 1 && limit == 1) {
      limit = Integer.MAX_VALUE;
    }
    thread.permits.take(permits);
  }

  void leave(ThreadState thread) {
    present.decrementAndGet();
    thread.permits.release(permits);
  }
}
