package jfuture.core.cell;

import java.util.function.BiConsumer;

/**
 * Is told when a cell settles. It is a class and not an interface, because each read of a cell
 * tells a listener from a value with {@code instanceof}, which is faster on a class.
 */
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
   * Called when the cell has got a new dependency. If the argument is the cell itself, it has
   * instead been queued or has lost a dependency.
   */
  protected void onDependency(Cell<?> dependency) {}

  /**
   * Whether this listener only looks on, for a consumer that is elsewhere. A {@link ListenerSet}
   * passes {@link #onDependency} on to watchers alone.
   */
  protected boolean isWatcher() {
    return false;
  }
}
