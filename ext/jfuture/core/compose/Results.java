package jfuture.core.compose;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.util.Nullable;

/** Collects values that arrive in any order, from any thread, and keeps them in theirs. */
final class Results<V> {
  private final List<V> values;
  private final AtomicInteger missing;

  @SuppressWarnings("unchecked")
  Results(int size) {
    this.values = (List<V>) Arrays.asList(new Object[size]);
    this.missing = new AtomicInteger(size);
  }

  /**
   * Stores one value. Returns all the values if this was the last one missing, and null otherwise.
   */
  @Nullable
  List<V> put(int index, V value) {
    values.set(index, value);
    return missing.decrementAndGet() == 0 ? values : null;
  }
}
