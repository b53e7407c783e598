package jfuture.core.compose;

import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Trampoline;

/** The policy of {@code race}: the first input to settle decides, either way. */
public final class Race<V> extends Combinator<V, V> {
  private Race(Environment environment) {
    super(environment, "JFuture.race");
  }

  public static <V> Cell<V> of(Environment environment, List<? extends Cell<V>> inputs) {
    return new Race<V>(environment).attach(inputs);
  }

  @Override
  void accept(int index, Cell<V> input, Trampoline trampoline) {
    settleAs(input, trampoline);
  }

  @Override
  public Dependence dependence() {
    return Dependence.ANY;
  }
}
