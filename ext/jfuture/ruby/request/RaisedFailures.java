package jfuture.ruby.request;

import java.util.concurrent.atomic.AtomicLong;
import jfuture.core.util.Nullable;
import jfuture.ruby.support.WeakTable;

/**
 * Remembers which failures an action has been told of, so that its next template does not raise
 * them again. Without futures the action would have raised once, and left the variable unset.
 */
public final class RaisedFailures {
  /**
   * The moment when an action began, and the moment when it last started to handle an error. The
   * second is zero if it never has.
   */
  private record Action(long began, long failed) {}

  private final AtomicLong moments;
  private final WeakTable<Action> actions = new WeakTable<>();
  private final WeakTable<Long> raised = new WeakTable<>();

  RaisedFailures(AtomicLong moments) {
    this.moments = moments;
  }

  public void beginAction(Object controller) {
    actions.put(controller, new Action(moments.incrementAndGet(), 0));
  }

  /**
   * Notes that the action is now handling an error. From here on, the futures that it has made so
   * far do not fail its templates.
   */
  public void failAction(Object controller) {
    Action action = actions.get(controller);
    if (action != null) {
      actions.put(controller, new Action(action.began(), moments.incrementAndGet()));
    }
  }

  public boolean hasFailedSince(Object controller, long moment) {
    Action action = actions.get(controller);
    return action != null && action.failed() > moment;
  }

  /**
   * Notes that the action has had this error, which several futures may share. For an access
   * timeout, it takes the future itself.
   */
  public void noteRaised(Object futureOrError) {
    if (!actions.isEmpty()) {
      raised.put(futureOrError, moments.incrementAndGet());
    }
  }

  public boolean wasRaisedIn(Object controller, @Nullable Object futureOrError) {
    Action action = actions.get(controller);
    Long moment = futureOrError == null ? null : raised.get(futureOrError);
    return action != null && moment != null && moment > action.began();
  }
}
