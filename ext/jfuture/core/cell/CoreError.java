package jfuture.core.cell;

import java.util.List;
import java.util.function.Function;
import jfuture.core.util.Nullable;

/**
 * An error that the core raises and the host shows as one of its own. It has no stack trace, and is
 * translated only when read, so cancelling many futures stays cheap.
 */
public final class CoreError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Decides which class the host shows. */
  public enum Kind {
    CANCELLED,
    DEADLOCK,
    ALL_FAILED,
    CLOSED,
    CONTEXT
  }

  public final Kind kind;

  /** For {@code ALL_FAILED}, the errors of the inputs. */
  public final List<Throwable> errors;

  private @Nullable Throwable translation;

  public CoreError(Kind kind, String message) {
    this(kind, message, List.of());
  }

  public CoreError(Kind kind, String message, List<Throwable> errors) {
    super(message, null, false, false);
    this.kind = kind;
    this.errors = errors;
  }

  /**
   * Returns the host's form of this error. It is made only once, so that every reader gets the same
   * object.
   */
  public synchronized Throwable translated(Function<CoreError, Throwable> translator) {
    if (translation == null) {
      translation = translator.apply(this);
    }
    return translation;
  }
}
