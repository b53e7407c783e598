package jfuture.core.cell;

/**
 * A cell that takes something from others in order to settle, such as a channel's message. It stops
 * doing so when all who have demanded it have gone, and starts again at the next demand.
 */
public interface Revocable {
  /** Undoes one {@link Cell#demand}, whose caller has not used the outcome. */
  void loseInterest(Trampoline trampoline);

  /** Returns what it has taken, unless somebody has used it or still wants it. */
  default void giveBack(Trampoline trampoline) {}

  static void giveUp(Cell<?> cell, Trampoline trampoline) {
    if (cell instanceof Revocable revocable) {
      revocable.loseInterest(trampoline);
      revocable.giveBack(trampoline);
    }
  }
}
