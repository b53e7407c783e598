package jfuture.core.compose;

import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Revocable;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * A combinator's inputs that are {@link Revocable}. It wants them only while it is wanted itself,
 * and those whose values are not in its outcome give back what they have taken.
 */
final class RevocableInputs extends Listener {
  // All guarded by this.
  private List<? extends Cell<?>> inputs;
  private int demands;
  private boolean isInterested = true;
  private @Nullable Cell<?> winner;

  private RevocableInputs(List<? extends Cell<?>> inputs) {
    this.inputs = inputs;
  }

  /** Null if there are none. */
  static @Nullable RevocableInputs among(List<? extends Cell<?>> all) {
    for (Cell<?> input : all) {
      if (isRevocable(input)) {
        return new RevocableInputs(all.stream().filter(RevocableInputs::isRevocable).toList());
      }
    }
    return null;
  }

  private static boolean isRevocable(Cell<?> input) {
    return input instanceof Combinator<?, ?> inner
        ? inner.hasRevocableInputs() && !inner.isDone()
        : input instanceof Revocable;
  }

  /** Returns whether the input is the first to decide a combinator that takes a single value. */
  synchronized boolean tryWin(Cell<?> input) {
    winner = winner == null ? input : winner;
    return input.equals(winner);
  }

  void demand(Trampoline trampoline) {
    count(1).forEach(input -> input.demand(trampoline));
  }

  void loseInterest(Trampoline trampoline) {
    count(-1).forEach(input -> ((Revocable) input).loseInterest(trampoline));
  }

  /** Returns the inputs if they have to be told. */
  private synchronized List<? extends Cell<?>> count(int step) {
    demands += step;
    boolean changes = isInterested != (demands > 0);
    isInterested = demands > 0;
    return changes ? inputs : List.of();
  }

  @Override
  protected void onSettled(Cell<?> combinator, Trampoline trampoline) {
    List<? extends Cell<?>> all;
    Cell<?> first;
    boolean wasInterested;
    synchronized (this) {
      all = inputs;
      inputs = List.of();
      first = winner;
      wasInterested = isInterested;
    }
    // The last goes first, so that one channel's messages are back in their order.
    for (int i = all.size() - 1; i >= 0; i--) {
      Cell<?> input = all.get(i);
      boolean isUsed = combinator.failure() == null && (first == null || first.equals(input));
      if (isUsed) {
        input.demand(trampoline);
      } else if (wasInterested) {
        Revocable.giveUp(input, trampoline);
      } else {
        ((Revocable) input).giveBack(trampoline);
      }
    }
  }

  @Override
  protected boolean isWatcher() {
    return true;
  }
}
