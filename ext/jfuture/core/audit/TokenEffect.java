package jfuture.core.audit;

import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;

/**
 * Counts as work from when a token has settled until it has cancelled its future. In that moment
 * the future may still look dormant, although its callbacks are about to run.
 */
final class TokenEffect extends Cell<Boolean> {
  private final Cell<?> token;

  TokenEffect(Cell<?> token) {
    super(token.environment);
    this.token = token;
  }

  @Override
  public boolean isDormant() {
    return !token.isDone();
  }

  /** The source is the future that the token cancels, so the cancellation is now complete. */
  @Override
  protected void onSettled(Cell<?> future, Trampoline trampoline) {
    settle(true, trampoline);
  }

  @Override
  protected boolean isWatcher() {
    return true;
  }
}
