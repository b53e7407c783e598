package jfuture.core.compose;

import java.util.concurrent.atomic.AtomicBoolean;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Environment;
import jfuture.core.cell.Follower;
import jfuture.core.cell.Trampoline;

/** A cell that its creator settles. Each method answers whether it was the call that won. */
public final class Promise<V> extends Follower<V> {
  /** Needed besides the state, because a promise that follows a future is taken but pending. */
  private final AtomicBoolean taken = new AtomicBoolean();

  private volatile boolean foreign;

  public Promise(Environment environment) {
    super(environment);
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

  /** It stands for work that another library is doing, which will settle it. */
  public void markForeign() {
    foreign = true;
  }

  @Override
  public boolean isDormant() {
    return !foreign && !taken.get();
  }

  private boolean take() {
    return !taken.getAndSet(true);
  }

  @Override
  public String describe() {
    return foreign ? "another library's future" : "a promise";
  }
}
