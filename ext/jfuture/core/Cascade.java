package jfuture.core;

import java.util.ArrayDeque;

/**
 * The listeners that one thread still owes a call. A listener that settles another cell adds to
 * this list instead of recursing, so a chain of any length settles in constant stack.
 */
final class Cascade {
  private record Turn(Cell<?> source, Listener listener) {}

  // Most cascades have one turn at a time, which then needs no allocation.
  private @Nullable Cell<?> firstSource;
  private @Nullable Listener firstListener;
  private @Nullable ArrayDeque<Turn> later;

  void add(Cell<?> source, Listener listener) {
    if (isEmpty()) {
      firstSource = source;
      firstListener = listener;
      return;
    }
    if (later == null) {
      later = new ArrayDeque<>();
    }
    later.add(new Turn(source, listener));
  }

  boolean isEmpty() {
    return firstListener == null && (later == null || later.isEmpty());
  }

  /** Reentrant: a listener that is about to block drains the rest first. */
  void drain() {
    while (true) {
      Cell<?> source = firstSource;
      Listener listener = firstListener;
      if (source != null && listener != null) {
        firstSource = null;
        firstListener = null;
        listener.onSettled(source, this);
        continue;
      }
      Turn turn = later == null ? null : later.poll();
      if (turn == null) {
        return;
      }
      turn.listener().onSettled(turn.source(), this);
    }
  }
}
