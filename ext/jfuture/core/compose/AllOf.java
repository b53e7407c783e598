package jfuture.core.compose;

import java.util.List;
import java.util.function.Function;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** The policy of {@code all} and {@code settled}: one entry for each input, in input order. */
public final class AllOf<V, R> extends Combinator<V, R> {
  private record Plan<V, R>(
      Function<Cell<V>, ? extends @Nullable V> entryFor,
      Results<V> results,
      Function<List<V>, R> finish) {}

  private volatile @Nullable Plan<V, R> plan;

  private AllOf(Environment environment, String name, Plan<V, R> plan) {
    super(environment, name);
    this.plan = plan;
  }

  /**
   * {@code entryFor} makes an input's entry in the result. If it returns null, the combinator fails
   * with that input's failure. Neither function may throw.
   */
  public static <V, R> Cell<R> of(
      Environment environment,
      String name,
      List<Cell<V>> inputs,
      Function<Cell<V>, ? extends @Nullable V> entryFor,
      Function<List<V>, R> finish) {
    if (inputs.isEmpty()) {
      return Cell.fulfilled(environment, finish.apply(List.of()));
    }
    Plan<V, R> plan = new Plan<>(entryFor, new Results<>(inputs.size()), finish);
    return new AllOf<>(environment, name, plan).attach(inputs);
  }

  @Override
  void accept(int index, Cell<V> input, Trampoline trampoline) {
    Plan<V, R> current = plan;
    if (current == null) {
      return;
    }
    V entry = current.entryFor().apply(input);
    List<V> entries = entry == null ? null : current.results().put(index, entry);
    if (entry == null) {
      settle(input.outcome(), trampoline);
    } else if (entries != null) {
      settle(current.finish().apply(entries), trampoline);
    }
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    plan = null;
    super.afterSettled(trampoline);
  }
}
