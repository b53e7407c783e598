package jfuture.core.compose;

import java.lang.invoke.VarHandle;
import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Dependence;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** The policy of {@code any}: the first value decides, or else the last failure. */
public final class FirstSuccess<V> extends Combinator<V, V> implements Deadlocks.Narrowing {
  private volatile @Nullable Results<Throwable> errors;
  private volatile boolean onCycle;

  private FirstSuccess(Environment environment, int size) {
    super(environment, "JFuture.any");
    errors = new Results<>(size);
  }

  public static <V> Cell<V> of(Environment environment, List<Cell<V>> inputs) {
    return new FirstSuccess<V>(environment, inputs.size()).attach(inputs);
  }

  @Override
  void accept(int index, Cell<V> input, Trampoline trampoline) {
    Failure failure = input.failure();
    Results<Throwable> gathered = errors;
    if (failure == null) {
      settleAs(input, trampoline);
    } else if (gathered != null) {
      List<Throwable> all = gathered.put(index, failure.read());
      if (all != null) {
        String message = "all " + all.size() + " futures failed";
        fail(new CoreError(CoreError.Kind.ALL_FAILED, message, all), trampoline);
      }
    }
  }

  @Override
  void narrowed(Trampoline trampoline) {
    // The input has just been dropped, and onCycle is read below. A deadlock check does the
    // reverse: it sets onCycle, and then reads the inputs. The fence ensures that at least one of
    // the two sees the other's write.
    VarHandle.fullFence();
    // Wake the workers that wait for this cell. The failed input may have been their last way out
    // of a jam.
    announce(this);
    if (onCycle) {
      Deadlocks.failIfStuck(this, trampoline);
    }
  }

  @Override
  public boolean noteCycle() {
    boolean news = !onCycle;
    onCycle = true;
    return news;
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    errors = null;
    super.afterSettled(trampoline);
  }

  @Override
  public Dependence dependence() {
    return Dependence.ANY;
  }
}
