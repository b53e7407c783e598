package jfuture.core.audit;

import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;

/** Settles when another cell settles, is queued, or comes to depend on something else. */
final class Change extends Cell<Boolean> {
  private final Cell<?> watched;

  Change(Cell<?> watched) {
    super(watched.environment);
    this.watched = watched;
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    settle(true, trampoline);
  }

  @Override
  protected void onDependency(Cell<?> dependency) {
    settle(true);
  }

  @Override
  protected boolean isWatcher() {
    return true;
  }

  /** This lets a worker that waits here lend its thread to the watched work. */
  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    visitor.accept(watched);
  }
}
