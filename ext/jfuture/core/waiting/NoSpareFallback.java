package jfuture.core.waiting;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import jfuture.core.cell.Cell;
import jfuture.core.task.Carriers;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/**
 * What a waiter does when it cannot have a spare thread, which is on a foreign executor or when no
 * thread will start. Nothing tells it when such a lane's threads come free, so it checks at
 * intervals. If none of them can come free, it runs the work that they are waiting for on its own
 * stack.
 */
final class NoSpareFallback {
  /**
   * How long a queued task is given to get another thread, before the waiter steps in. The interval
   * doubles with each further check.
   */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private static final long LONGEST_GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final ThreadState thread;
  private final PermitLender lender;

  /** The current interval. It is zero while the waiter has no queued work to watch. */
  private long grace;

  private long graceEnd;
  private boolean overdue;

  /** The cells that the last check found unable to settle without a thread. */
  private Set<Cell<?>> starved = Set.of();

  /** A queued task among those, which this thread can run on behalf of another waiter. */
  private @Nullable OutOfTurnRun othersWork;

  NoSpareFallback(ThreadState thread, PermitLender lender) {
    this.thread = thread;
    this.lender = lender;
  }

  /**
   * Checks the lanes again if the interval is over. Returns whether the queued work has been given
   * time enough to get another thread.
   */
  boolean update() {
    if (!lender.lacksSpares() || lender.dependencies.queued.lanes().isEmpty()) {
      grace = 0;
      overdue = false;
      starved = Set.of();
      return false;
    }
    boolean graceIsOver = grace != 0 && System.nanoTime() - graceEnd >= 0;
    if (lender.wasJustRefused() || graceIsOver) {
      starved = new Starvation(this::occupying, Set.of()).holdingUp(lender.goal);
      othersWork =
          starved.stream()
              .filter(cell -> cell instanceof Task<?, ?> task && task.isQueued())
              .map(task -> OutOfTurnRun.of((Task<?, ?>) task, this::isServed))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(null);
    }
    if (graceIsOver) {
      overdue = true;
      lender.retryRefusedRequests();
    }
    if (grace == 0 || graceIsOver) {
      grace =
          grace == 0 || othersWork != null ? GRACE_NANOS : Math.min(2 * grace, LONGEST_GRACE_NANOS);
      graceEnd = System.nanoTime() + grace;
    }
    return overdue;
  }

  /**
   * Chooses the work to run on this stack, or returns null. The waiter's own work comes first,
   * because another waiter's might read the future of the block that it is running on top of.
   */
  @Nullable
  OutOfTurnRun pick() {
    if (starved.isEmpty()) {
      return null;
    }
    OutOfTurnRun own = lender.dependencies.queued.outOfTurn(this::isServed, starved::contains);
    OutOfTurnRun outOfTurn = own != null ? own : othersWork;
    othersWork = null;
    if (own == null) {
      starved = Set.of();
    }
    return outOfTurn;
  }

  /**
   * The cells that the lane's threads or carriers are waiting for. The list is empty if a spare is
   * going to serve the lane's queue.
   */
  private List<Cell<?>> occupying(Lane lane, Lender threads) {
    List<Cell<?>> cells = new ArrayList<>();
    if (threads.permits().lacksSpares()) {
      cells.addAll(lender.scheduler.awaitedByAll(threads.busyThreads()));
      if (lane instanceof Carriers carriers) {
        carriers.head().forEachDependency(cells::add);
      }
    } else if (lane.isStarved()) {
      cells.addAll(lender.scheduler.awaitedIfStalled(threads.permits()));
    }
    return cells;
  }

  private boolean isServed(Lane lane) {
    return lane.isServedBy(thread);
  }

  long patienceNanos() {
    return grace == 0 ? Durations.FOREVER : Math.max(1, graceEnd - System.nanoTime());
  }
}
