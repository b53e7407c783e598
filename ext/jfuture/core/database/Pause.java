package jfuture.core.database;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.util.Nullable;

/** One thread's wait for a change in a {@link Loan}, after which it looks again. */
final class Pause extends Cell<Boolean> {
  /** Is asked under the loan's monitor, after each change. */
  final BooleanSupplier isOver;

  /** The place that it waits for, if it does not wait for a turn. */
  @Nullable Place place;

  /** The party that waits for a turn, if a level can keep it from that. */
  @Nullable Party shutOut;

  /** Whether it waits for a thread that runs no block, and so is no cell. */
  boolean awaitsThread;

  private final Supplier<List<Cell<?>>> needed;

  Pause(Environment environment, BooleanSupplier isOver, Supplier<List<Cell<?>>> needed) {
    super(environment);
    this.isOver = isOver;
    this.needed = needed;
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    needed.get().forEach(visitor);
  }

  @Override
  public boolean isDormant() {
    return awaitsThread;
  }

  @Override
  public String describe() {
    return "a shared database connection";
  }
}
