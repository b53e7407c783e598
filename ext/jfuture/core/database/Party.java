package jfuture.core.database;

import java.util.List;
import java.util.Objects;
import jfuture.core.cell.Cell;
import jfuture.core.permit.Permits;
import jfuture.core.sql.Settings;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;

/** One user of a connection: whoever has taken it from its pool, or one run of a block. */
final class Party extends Place {
  /** Null for the lender. */
  final @Nullable Seat seat;

  final @Nullable Task<?, ?> task;

  /** The lanes in which the run takes up a place. */
  final List<Permits> permits;

  /** The settings that its statements need. */
  volatile Settings settings;

  /** The innermost level that it has opened itself. */
  volatile @Nullable Level own;

  /** Whether it keeps the connection to itself until it ends. */
  boolean holds;

  volatile boolean hasEnded;

  Party(Level base) {
    seat = null;
    task = null;
    permits = List.of();
    settings = Settings.NONE;
    own = base;
  }

  Party(Seat seat, Task<?, ?> task, List<Permits> permits) {
    this.seat = seat;
    this.task = task;
    this.permits = permits;
    settings = seat.settings;
  }

  Level level() {
    Level opened = own;
    return (opened != null ? opened : Objects.requireNonNull(seat).level).current();
  }

  boolean isEvicted() {
    return seat != null && seat.stage == Seat.Stage.EVICTED;
  }

  @Override
  boolean isDue() {
    return !hasEnded && seat != null && seat.awaitsRuns();
  }

  @Override
  boolean isIn(Level level) {
    return seat != null && seat.isIn(level);
  }

  @Override
  @Nullable
  Cell<?> work() {
    return task;
  }
}
