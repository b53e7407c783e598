package jfuture.core;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import jfuture.core.cell.Clock;

/** A clock that stands still until a test moves it, and then makes its calls on that thread. */
public final class ManualClock implements Clock {
  private record Call(long due, long serial, FutureTask<?> action) {}

  // It wraps round early in each test, as System.nanoTime may.
  private static final long ORIGIN = Long.MAX_VALUE - 15_000_000;

  private final PriorityQueue<Call> calls =
      new PriorityQueue<>(Comparator.comparingLong(Call::due).thenComparingLong(Call::serial));
  private long elapsed;
  private long serial;

  public static long millis(double millis) {
    return Math.round(millis * 1e6);
  }

  public synchronized long elapsedMillis() {
    return elapsed / 1_000_000;
  }

  /** Stops at each call that comes due on the way. */
  public void advance(double millis) {
    long end;
    synchronized (this) {
      end = elapsed + millis(millis);
    }
    for (Call call = nextBy(end); call != null; call = nextBy(end)) {
      call.action().run();
    }
  }

  /** Moves on without a call, as a busy or suspended machine does. */
  public synchronized void skip(double millis) {
    elapsed += millis(millis);
  }

  public synchronized long pendingCalls() {
    return calls.stream().filter(call -> !call.action().isCancelled()).count();
  }

  private synchronized Call nextBy(long end) {
    Call call = !calls.isEmpty() && calls.peek().due() <= end ? calls.poll() : null;
    elapsed = Math.max(elapsed, call == null ? end : call.due());
    return call;
  }

  @Override
  public synchronized long now() {
    return ORIGIN + elapsed;
  }

  @Override
  public synchronized Future<?> after(long nanos, Runnable action) {
    Call call =
        new Call(
            elapsed + Math.min(nanos, Long.MAX_VALUE - elapsed),
            serial++,
            new FutureTask<>(action, null));
    calls.add(call);
    return call.action();
  }

  @Override
  public boolean isCurrentThread() {
    return false;
  }

  @Override
  public synchronized void clear() {
    calls.clear();
  }

  @Override
  public void stop() {
    clear();
  }
}
