package jfuture.core.compose;

import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Revocable;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** A cell that is decided by several inputs, each heard once. Subclasses are the policies. */
public abstract class Combinator<V, R> extends Cell<R> implements Revocable {
  private final String name;
  private volatile @Nullable AtomicReferenceArray<@Nullable Input> inputs;
  private @Nullable RevocableInputs revocable;

  Combinator(Environment environment, String name) {
    super(environment);
    this.name = name;
  }

  /** Called once for each input that settles, from any thread. */
  abstract void accept(int index, Cell<V> input, Trampoline trampoline);

  final Cell<R> attach(List<? extends Cell<V>> sources) {
    AtomicReferenceArray<@Nullable Input> pending = new AtomicReferenceArray<>(sources.size());
    RevocableInputs taking = RevocableInputs.among(sources);
    revocable = taking;
    inputs = pending;
    Trampoline trampoline = new Trampoline();
    for (int index = 0; index < sources.size(); index++) {
      Cell<V> source = sources.get(index).consume(trampoline);
      if (source.isDone()) {
        offer(index, source, trampoline);
      } else {
        Input input = new Input(index, source);
        pending.lazySet(index, input);
        source.listen(input, trampoline);
      }
    }
    if (isDone()) {
      releaseAll(pending, trampoline);
    }
    if (taking != null) {
      listen(taking, trampoline);
    }
    trampoline.drain();
    return this;
  }

  /** Takes the outcome of this one input, unless another has come first. */
  final void settleAs(Cell<V> input, Trampoline trampoline) {
    if (revocable == null || revocable.tryWin(input)) {
      settle(input.outcome(), trampoline);
    }
  }

  final boolean hasRevocableInputs() {
    return revocable != null;
  }

  @Override
  public final void demand(Trampoline trampoline) {
    if (revocable != null) {
      revocable.demand(trampoline);
    }
  }

  @Override
  public final void loseInterest(Trampoline trampoline) {
    if (revocable != null) {
      revocable.loseInterest(trampoline);
    }
  }

  private void offer(int index, Cell<V> input, Trampoline trampoline) {
    if (!isDone()) {
      environment.ordering.pass(input, this);
      accept(index, input, trampoline);
    }
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    AtomicReferenceArray<@Nullable Input> pending = inputs;
    inputs = null;
    if (pending != null) {
      releaseAll(pending, trampoline);
    }
  }

  private void releaseAll(AtomicReferenceArray<@Nullable Input> pending, Trampoline trampoline) {
    for (int index = 0; index < pending.length(); index++) {
      Input input = pending.get(index);
      if (input != null) {
        input.source.release(input, trampoline);
      }
    }
  }

  @Override
  public final void forEachDependency(Consumer<Cell<?>> visitor) {
    AtomicReferenceArray<@Nullable Input> pending = inputs;
    for (int index = 0; pending != null && index < pending.length(); index++) {
      Input input = pending.get(index);
      if (input != null) {
        visitor.accept(input.source);
      }
    }
  }

  /** Called after an input has settled without deciding the outcome. */
  void narrowed(Trampoline trampoline) {}

  @Override
  public final String describe() {
    return name;
  }

  private final class Input extends Listener {
    private final int index;
    private final Cell<V> source;

    Input(int index, Cell<V> source) {
      this.index = index;
      this.source = source;
    }

    @Override
    protected void onSettled(Cell<?> settled, Trampoline trampoline) {
      offer(index, source, trampoline);
      // Forget the input only after it has been handled. Until then, deadlock detection must see it
      // as a way for the combinator to settle.
      AtomicReferenceArray<@Nullable Input> pending = inputs;
      if (pending != null) {
        pending.lazySet(index, null);
        narrowed(trampoline);
      }
    }
  }
}
