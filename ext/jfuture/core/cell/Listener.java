package jfuture.core.cell;

import java.util.function.BiConsumer;

/** Hears from a cell. A class, as each read tells it from a value with {@code instanceof}. */
public abstract class Listener {
  public static Listener of(BiConsumer<Cell<?>, Trampoline> action) {
    return new Listener() {
      @Override
      protected void onSettled(Cell<?> source, Trampoline trampoline) {
        action.accept(source, trampoline);
      }
    };
  }

  /** Called once. Whatever this settles in turn must be settled through {@code trampoline}. */
  protected abstract void onSettled(Cell<?> source, Trampoline trampoline);

  /**
   * The cell now depends on that one; or, if that is the cell itself, has been queued or has lost a
   * dependency.
   */
  protected void onDependency(Cell<?> dependency) {}

  /** A watcher serves a consumer elsewhere. In a set, only watchers hear of dependencies. */
  protected boolean isWatcher() {
    return false;
  }
}
