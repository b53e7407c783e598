package jfuture.core;

import java.util.ArrayDeque;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * The listeners that one thread still owes a call. A listener that settles another cell adds to
 * this list instead of recursing, so a chain of any length settles in constant stack.
 */
final class Trampoline {
  private record Turn(Cell<?> source, Listener listener) {}

  // Most trampolines have one turn at a time, which then needs no allocation.
  private @Nullable Cell<?> firstSource;
  private @Nullable Listener firstListener;
  private @Nullable ArrayDeque<Turn> later;

  /** The pool whose worker drains this between two tasks, and so is free to run one more. */
  private @Nullable Executor pool;

  private @Nullable Task<?, ?> successor;

  Trampoline() {}

  Trampoline(@Nullable Executor pool) {
    this.pool = pool;
  }

  /**
   * Whether this thread is that pool's worker, and has no task to run next. One that was left
   * interrupted must go back to its pool, which clears the flag between two tasks.
   */
  @SuppressWarnings("ReferenceEquality")
  boolean hasRoomFor(Executor wanted) {
    return pool == wanted && successor == null && !Thread.currentThread().isInterrupted();
  }

  /** Spares a callback the queue and a wake-up. Call only if {@link #hasRoomFor} its pool. */
  void keepAsSuccessor(Task<?, ?> task) {
    successor = task;
  }

  @Nullable
  Task<?, ?> takeSuccessor() {
    Task<?, ?> task = successor;
    successor = null;
    return task;
  }

  /** Runs an action that may settle cells, and then their listeners. */
  static void run(Consumer<Trampoline> action) {
    Trampoline trampoline = new Trampoline();
    action.accept(trampoline);
    trampoline.drain();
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

  /** Its thread turns to code that may take any time, so it is no longer about to be free. */
  void giveUpSuccessor() {
    pool = null;
    Task<?, ?> kept = takeSuccessor();
    if (kept != null) {
      kept.dispatch(this);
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
