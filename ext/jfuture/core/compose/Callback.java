package jfuture.core.compose;

import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;

/** A task that is queued when its source settles, and is given that settled source. */
public class Callback<S, V> extends Task<Cell<S>, V> {
  public Callback(Lane lane, Body<Cell<S>, V> body) {
    super(lane, body, null);
  }

  /** A callback that runs only for some outcomes, and passes the others on untouched. */
  public static <V> Callback<V, V> onlyIf(
      Predicate<Cell<V>> wanted, Lane lane, Body<Cell<V>, V> body) {
    return new Callback<>(lane, body) {
      @Override
      boolean runsFor(Cell<V> source) {
        return wanted.test(source);
      }
    };
  }

  public final void attachTo(Cell<S> source) {
    Trampoline trampoline = new Trampoline();
    dependOn(source.consume(trampoline), trampoline);
    trampoline.drain();
  }

  boolean runsFor(Cell<S> source) {
    return true;
  }

  @Override
  @SuppressWarnings("unchecked") // While waiting it listens to its source and to nothing else.
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    if (!isWaiting() || !runsFor((Cell<S>) source)) {
      super.onSettled(source, trampoline);
      return;
    }
    clearDependency();
    supply((Cell<S>) source);
    start(trampoline);
  }

  @Override
  protected String whyWaiting() {
    return "waiting for its source";
  }
}
