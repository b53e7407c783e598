package jfuture.core;

/**
 * The user's code that a {@link Task} runs.
 *
 * @param <I> what it is given
 * @param <V> what it returns
 */
public interface Body<I, V> {
  V run(Strand strand, I input) throws Throwable;

  /** The cell behind a result that is itself a future, which the task then follows. */
  default @Nullable Cell<V> futureIn(V result) {
    return null;
  }

  /** Where the code was written. */
  default String source() {
    return "unknown";
  }
}
