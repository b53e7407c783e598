package jfuture.core;

import java.util.ArrayDeque;
import java.util.function.Consumer;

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

  /** Runs an action that may settle cells, and then their listeners. */
  static void run(Consumer<Cascade> action) {
    Cascade cascade = new Cascade();
    action.accept(cascade);
    cascade.drain();
  }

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

  /** Calls the user's code from a listener. If that code blocks, it first drains this cascade. */
  void interruptFor(Strand strand, Runnable usersCode) {
    Cascade outer = strand.interruptedCascade;
    strand.interruptedCascade = this;
    try {
      usersCode.run();
    } finally {
      strand.interruptedCascade = outer;
    }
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
