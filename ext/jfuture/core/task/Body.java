package jfuture.core.task;

import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/** The user's code that a {@link Task} runs, from an input to a value. */
public interface Body<I, V> {
  /** Runs a plain Runnable, which has no source. */
  Body<Runnable, Boolean> RUNNABLE =
      (thread, work) -> {
        work.run();
        return true;
      };

  V run(ThreadState thread, I input) throws Throwable;

  /** The cell behind a result that is itself a future, which the task then follows. */
  default @Nullable Cell<V> futureIn(V result) {
    return null;
  }

  /** Where the code was written. */
  default String source() {
    return "unknown";
  }

  /**
   * A key that is equal for bodies with the same {@link #source}. It is cheaper to get, which
   * matters when a dump groups a million bodies.
   */
  default Object site() {
    return source();
  }

  /** What the host knows of the code's creator, for the report of a failure that nothing reads. */
  default @Nullable Object origin() {
    return null;
  }

  /**
   * Whether this body calls {@link ThreadState#noteStart} itself, because it runs hooks before the
   * user's code.
   */
  default boolean reportsItsStart() {
    return false;
  }

  /** What the body has of its creator's database connections. */
  default Context.@Nullable Loans loans() {
    return null;
  }

  /** Called when the task has begun to follow the future that this body returned. */
  default void onFollowing(Trampoline trampoline) {}

  /** One of the core's own steps, whose runs are not published as events. */
  interface Internal<I, V> extends Body<I, V> {
    /** An internal step leaves the report to the user's task that it runs. */
    @Override
    default boolean reportsItsStart() {
      return true;
    }
  }

  /** Runs the queued tasks of another lane. */
  interface Carrying<I, V> extends Internal<I, V> {
    Lane carried();
  }

  /** A body that does something around another. */
  abstract class Around<I, V> implements Body<I, V> {
    protected final Body<I, V> inner;

    protected Around(Body<I, V> inner) {
      this.inner = inner;
    }

    @Override
    public final @Nullable Cell<V> futureIn(V result) {
      return inner.futureIn(result);
    }

    @Override
    public final String source() {
      return inner.source();
    }

    @Override
    public final Object site() {
      return inner.site();
    }

    @Override
    public final @Nullable Object origin() {
      return inner.origin();
    }

    @Override
    public final boolean reportsItsStart() {
      return inner.reportsItsStart();
    }

    @Override
    public Context.@Nullable Loans loans() {
      return inner.loans();
    }

    @Override
    public void onFollowing(Trampoline trampoline) {
      inner.onFollowing(trampoline);
    }
  }
}
