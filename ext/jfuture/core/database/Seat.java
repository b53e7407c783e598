package jfuture.core.database;

import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.WaitForGraph;
import jfuture.core.compose.DeferredTask;
import jfuture.core.compose.Retry;
import jfuture.core.sql.Settings;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** One future's share of a {@link Loan}, for all its runs. Written under the loan's monitor. */
final class Seat extends Place {
  enum Stage {
    SEATED,
    /** Its transaction is being rolled back, so it is cancelled, and its runs are waited for. */
    DOOMED,
    /** The loan has ended before it started, so its runs use connections of their own. */
    OUTSIDE,
    /** The loan has ended without waiting for it, so its runs may use no connection there. */
    EVICTED
  }

  final Loan loan;
  final Cell<?> future;
  final Settings settings;
  final long number;

  /** Whether it would share the connection even outside a transaction. */
  final boolean sharesSession;

  volatile Level level;
  volatile Stage stage = Stage.SEATED;
  volatile int runs;

  /** Whether the loan has heard of the future's outcome, after the future's other listeners. */
  volatile boolean isHeard;

  /** Whether its reader has given up, or it has ended while a run goes on. */
  volatile boolean isAbandoned;

  /** Whether a level was opened without waiting for it. */
  volatile boolean isPassedOver;

  /** Whether the session has been changed, without waiting for it, in a way that is not known. */
  volatile boolean isStale;

  /** Whether the owner of a level that shuts it out is waiting for it. */
  boolean isAwaitedFromAbove;

  volatile boolean hasRun;
  volatile boolean hasUsedConnection;
  boolean isExcused;

  private volatile @Nullable Seat maker;

  Seat(Loan loan, Cell<?> future, Party creator, long number, boolean sharesSession) {
    this.loan = loan;
    this.future = future;
    this.settings = creator.settings;
    this.level = creator.level();
    this.number = number;
    this.sharesSession = sharesSession;
    Seat made = creator.seat;
    if (made != null) {
      isPassedOver = made.isPassedOver;
      isStale = made.isStale;
      made.forgetFinishedMakers();
    }
    maker = made;
  }

  boolean awaitsRuns() {
    return stage == Stage.DOOMED || (stage == Stage.SEATED && !isGivenUp());
  }

  /** A block's futures are given up with it, since they are a part of its work. */
  boolean isGivenUp() {
    for (Seat seat = this; seat != null && loan.anyAbandoned; seat = seat.maker) {
      if (seat.isAbandoned) {
        return true;
      }
    }
    return false;
  }

  @Override
  boolean isDue() {
    if (!awaitsRuns()) {
      return false;
    }
    if (runs > 0 || future.isDone()) {
      return runs > 0 || !isHeard;
    }
    return stage == Stage.SEATED && !new WaitForGraph(future, Seat::needs).isStuck();
  }

  /** Whether it is running, or has an outcome that the loan has yet to hear of. */
  boolean holdsUpEnd() {
    return awaitsRuns() && (runs > 0 || (future.isDone() && !isHeard));
  }

  /** Whether it has no place in a transaction that ends, nor after that. */
  boolean isUnwanted() {
    return stage == Stage.DOOMED || future.isDone() || isGivenUp();
  }

  /** Whether a run is yet to come. This must not be asked under the loan's monitor. */
  boolean mayRunAgain() {
    return !future.isDone()
        && !(future instanceof Task<?, ?> && hasRun)
        && !new WaitForGraph(future, Seat::needs).isStuck();
  }

  @Override
  boolean isIn(Level outer) {
    return level.isWithin(outer);
  }

  @Override
  Cell<?> work() {
    return future;
  }

  private void forgetFinishedMakers() {
    Seat seat = maker;
    while (seat != null && seat.isHeard && !seat.isAbandoned) {
      seat = seat.maker;
    }
    maker = seat;
  }

  /**
   * Describes the graph so that exactly those cells are stuck which wait for a first read, a delay
   * or some other code, such as that which settles a promise.
   */
  private static void needs(Cell<?> cell, Consumer<Cell<?>> visitor) {
    if (cell.isDormant() || (cell instanceof DeferredTask<?, ?> task && task.isWaiting())) {
      visitor.accept(cell);
    } else if (!(cell instanceof Task<?, ?> task && task.isQueuedOrRunning())
        && !(cell instanceof Retry<?> retry && retry.isRetrying())) {
      cell.forEachDependency(visitor);
    }
  }
}
