package jfuture.core.cell;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import java.util.function.Function;
import jfuture.core.util.Nullable;

/**
 * The listeners that one thread has yet to call. A listener that settles another cell adds that
 * cell's listeners here, instead of calling them, so a chain of any length takes constant stack.
 */
public class Trampoline {
  private record Call(Cell<?> source, Listener listener) {}

  // The first call is kept in these two fields. Most trampolines have only one at a time, and so
  // allocate nothing.
  private @Nullable Cell<?> firstSource;
  private @Nullable Listener firstListener;
  private @Nullable ArrayDeque<Call> later;

  /** Runs an action that may settle cells, and then their listeners. */
  public static void run(Consumer<Trampoline> action) {
    Trampoline trampoline = new Trampoline();
    action.accept(trampoline);
    trampoline.drain();
  }

  /** The same for an action that has a result. */
  public static <T extends @Nullable Object> T call(Function<Trampoline, T> action) {
    Trampoline trampoline = new Trampoline();
    T result = action.apply(trampoline);
    trampoline.drain();
    return result;
  }

  public final void add(Cell<?> source, Listener listener) {
    if (firstListener == null && (later == null || later.isEmpty())) {
      firstSource = source;
      firstListener = listener;
      return;
    }
    if (later == null) {
      later = new ArrayDeque<>();
    }
    later.add(new Call(source, listener));
  }

  /**
   * Calls listeners until none is left. A listener that is about to block may call this again, so
   * that the others run first.
   */
  public final void drain() {
    while (true) {
      Cell<?> source = firstSource;
      Listener listener = firstListener;
      if (source != null && listener != null) {
        firstSource = null;
        firstListener = null;
        tell(listener, source);
        continue;
      }
      Call call = later == null ? null : later.poll();
      if (call == null) {
        return;
      }
      tell(call.listener(), call.source());
    }
  }

  private void tell(Listener listener, Cell<?> source) {
    if (listener instanceof Cell<?> dependent && !dependent.isDone()) {
      source.environment.ordering.pass(source, dependent);
    }
    listener.onSettled(source, this);
  }
}
