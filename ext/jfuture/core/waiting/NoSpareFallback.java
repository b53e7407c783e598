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
 * What a waiter does where there are no spares: on a foreign executor, or when no thread will
 * start. Nothing tells of such a lane's threads, so it looks at intervals. If none of them can come
 * free, it runs on its own stack the work that they wait for.
 */
final class NoSpareFallback {
  /** How long a queued task gets to find another thread. Later looks are ever further apart. */
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private static final long LONGEST_GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final ThreadState thread;
  private final PermitLender lender;

  /** Zero while there is nothing to look for. */
  private long grace;

  private long graceEnd;
  private boolean overdue;

  /** What the last look found unable to move. */
  private Set<Cell<?>> starved = Set.of();

  /** One of those that another waiter needs. */
  private @Nullable OutOfTurnRun othersWork;

  NoSpareFallback(ThreadState thread, PermitLender lender) {
    this.thread = thread;
    this.lender = lender;
  }

  /** Looks, if it is time to. Answers whether queued work has had its chance of another thread. */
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

  /** The waiter's own work comes first: another's may read the future of the block beneath it. */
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

  /** What the lane's threads or carriers are waiting for, unless a spare will get to its queue. */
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
