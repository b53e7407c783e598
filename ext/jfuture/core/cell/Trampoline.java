package jfuture.core.cell;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import java.util.function.Function;
import jfuture.core.util.Nullable;

/** The listeners that one thread still owes a call. One that settles a cell adds to them. */
public class Trampoline {
  private record Call(Cell<?> source, Listener listener) {}

  // Most trampolines have one call at a time, which then needs no allocation.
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

  /** Reentrant: a listener that is about to block drains the rest first. */
  public final void drain() {
    while (true) {
      Cell<?> source = firstSource;
      Listener listener = firstListener;
      if (source != null && listener != null) {
        firstSource = null;
        firstListener = null;
        listener.onSettled(source, this);
        continue;
      }
      Call call = later == null ? null : later.poll();
      if (call == null) {
        return;
      }
      call.listener().onSettled(call.source(), this);
    }
  }
}
