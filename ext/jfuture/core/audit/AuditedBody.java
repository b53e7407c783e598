package jfuture.core.audit;

import java.util.Objects;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.task.Auditor;
import jfuture.core.task.Body;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;

/**
 * Tells an audit when a body starts and ends. The future alone cannot tell that, because a body
 * goes on running after its future is cancelled.
 */
final class AuditedBody<I, V> extends Body.Around<I, V> {
  private final Auditor auditor;

  AuditedBody(Body<I, V> inner, Auditor auditor) {
    super(inner);
    this.auditor = auditor;
  }

  @Override
  public V run(ThreadState thread, I input) throws Throwable {
    Task<?, ?> task = Objects.requireNonNull(thread.current());
    Cell<Boolean> over =
        new Cell<>(task.environment) {
          @Override
          public String describe() {
            return task.describe();
          }
        };
    auditor.note(over);
    try {
      // This check follows the note. So either the audit waits for this body, or the future had
      // already ended and the body does not start.
      if (thread.isCancelled()) {
        throw new CoreError(CoreError.Kind.CANCELLED, "its future has ended");
      }
      return inner.run(thread, input);
    } finally {
      over.settle(true);
    }
  }
}
