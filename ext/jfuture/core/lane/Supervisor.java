package jfuture.core.lane;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Predicate;
import jfuture.core.task.Body;
import jfuture.core.task.ThreadState;

/** Decides what becomes of an actor whose call has raised: a fresh state, or its death. */
public final class Supervisor<V> {
  /** The predicates must not throw. */
  public record Policy(
      int maxRestarts,
      long withinNanos,
      Predicate<Throwable> restartsOn,
      Predicate<Throwable> comesOfCancellation) {}

  private final Mailbox<V> mailbox;
  private final Policy policy;
  private final Body<Boolean, V> fresh;

  /**
   * The times of the restarts that are still within the window. Only the running call uses this.
   */
  private final Queue<Long> restarts = new ArrayDeque<>(0);

  /** {@code fresh} makes a new state, which must not be a future. */
  public Supervisor(Mailbox<V> mailbox, Policy policy, Body<Boolean, V> fresh) {
    this.mailbox = mailbox;
    this.policy = policy;
    this.fresh = fresh;
  }

  /**
   * Wraps a call, so that its error leads to a restart or a kill. That is decided before the call's
   * future fails, so a reader of that future already sees the decision.
   */
  public <I> Body<I, V> watch(Body<I, V> call) {
    return new Body.Around<>(call) {
      @Override
      public V run(ThreadState thread, I input) throws Throwable {
        try {
          return call.run(thread, input);
        } catch (Throwable error) {
          if (policy.restartsOn().test(error)) {
            if (isCallersDoing(error, thread)) {
              mailbox.restartAfterCall(fresh);
            } else {
              crashed(error);
            }
          }
          throw error;
        }
      }
    };
  }

  /**
   * Whether the call failed because its caller cancelled it or timed out. The actor still restarts,
   * since its state may be half changed, but that does not count against it.
   */
  private boolean isCallersDoing(Throwable error, ThreadState thread) {
    return error.equals(thread.caller.unwinding())
        || (thread.isEnding() && policy.comesOfCancellation().test(error));
  }

  private void crashed(Throwable error) {
    long now = mailbox.engine.timers.now();
    while (!restarts.isEmpty() && now - restarts.element() >= policy.withinNanos()) {
      restarts.remove();
    }
    if (restarts.size() < policy.maxRestarts()) {
      restarts.add(now);
      mailbox.restartAfterCall(fresh);
    } else {
      mailbox.kill(error);
    }
  }
}
