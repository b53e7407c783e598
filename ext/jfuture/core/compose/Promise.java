package jfuture.core.compose;

import java.util.concurrent.atomic.AtomicBoolean;
import jfuture.core.cell.Answerable;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Follower;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;
import jfuture.core.util.Ordering;

/** A cell that its creator settles. Each method answers whether it was the call that won. */
public final class Promise<V> extends Follower<V> implements Answerable {
  /**
   * Whether a call has settled the promise or made it follow a future. The cell's state cannot
   * tell, because a promise that follows a future is still pending.
   */
  private final AtomicBoolean taken = new AtomicBoolean();

  private volatile boolean foreign;

  private final @Nullable Object birthplace;

  public Promise(Environment environment) {
    this(environment, null);
  }

  public Promise(Environment environment, @Nullable Object birthplace) {
    super(environment);
    this.birthplace = birthplace;
  }

  @Override
  public @Nullable Object birthplace() {
    return birthplace;
  }

  public boolean fulfill(V value) {
    return take() && settle(value);
  }

  public boolean reject(Throwable error) {
    return take() && fail(error);
  }

  public boolean follow(Cell<V> other) {
    if (!take() || isDone()) {
      return false;
    }
    Trampoline.run(trampoline -> follow(other, trampoline));
    return true;
  }

  /**
   * Notes that this promise stands for another library's future, and so will be settled without the
   * user's help.
   */
  public void markForeign() {
    foreign = true;
  }

  @Override
  public boolean isDormant() {
    return !foreign && !taken.get();
  }

  private boolean take() {
    if (taken.getAndSet(true)) {
      return false;
    }
    if (foreign) {
      environment.ordering.pass(Ordering.UNKNOWN, this);
    } else {
      environment.ordering.release(this);
    }
    return true;
  }

  @Override
  public String describe() {
    return foreign ? "another library's future" : "a promise";
  }
}
