package jfuture.core.compose;

import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.BatchSlot;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;

/** The items of a stream that are in flight. One thread, the consumer, adds and takes them. */
public final class InFlightItems<I, V> {
  private final Lane lane;
  private final Body<I, V> body;

  /** Gives the context for one more item. It is called on the consumer's thread. */
  private final Supplier<Context> contexts;

  private final int concurrency;
  private final boolean ordered;
  private final Listener onItemSettled = Listener.of(this::itemSettled);

  // All guarded by this.
  private final Map<Cell<V>, I> inFlight = new LinkedHashMap<>();
  private final Queue<Cell<V>> settledInOrder = new ArrayDeque<>();
  private int added;
  private boolean failed;
  private int independent;

  public InFlightItems(
      Lane lane, Body<I, V> body, Supplier<Context> contexts, int concurrency, boolean ordered) {
    this.lane = lane;
    this.body = body;
    this.contexts = contexts;
    this.concurrency = concurrency;
    this.ordered = ordered;
  }

  /**
   * Notes that so many inputs are known already. Those items owe nothing to the results that have
   * been taken before they start, which are a matter of timing.
   */
  public synchronized void markIndependent(int inputs) {
    independent = inputs;
    lane.engine.ordering.release(this);
  }

  /**
   * Starts an item if there is room for it. If this returns false, take a finished item and try
   * again.
   */
  public boolean tryAdd(I input) {
    Context context = contexts.get();
    Body<I, V> carried = context.carryInto(body);
    Task<I, V> item;
    synchronized (this) {
      BatchSlot slot = isOpen() ? lane.reserveForBatch(inFlight.isEmpty()) : null;
      if (slot == null) {
        return false;
      }
      item = new BatchItem<>(lane, carried, input, added++, slot);
      if (added <= independent) {
        lane.engine.ordering.backdate(item, this);
      }
      item.markConsumed();
      item.addListener(onItemSettled);
      inFlight.put(item, input);
    }
    context.adopt(item);
    // A strict test or a commit must not count this item's failure as unread. Whether an item
    // fails, or is
    // cancelled first by an earlier failure or by the consumer's break, depends on timing.
    context.excuse(item);
    Trampoline.run(item::startReserved);
    return true;
  }

  /** Whether it is worth fetching another input. */
  public synchronized boolean isOpen() {
    return !failed && inFlight.size() < concurrency;
  }

  public synchronized boolean isEmpty() {
    return inFlight.isEmpty();
  }

  /** The inputs of the items that have not been handed out, oldest first. */
  public synchronized List<I> inputs() {
    return List.copyOf(inFlight.values());
  }

  /** The next item to hand out, if it has settled. */
  public synchronized @Nullable Cell<V> poll() {
    Cell<V> next =
        ordered && !inFlight.isEmpty()
            ? inFlight.keySet().iterator().next()
            : settledInOrder.poll();
    if (next == null || !next.isDone()) {
      return null;
    }
    inFlight.remove(next);
    return next;
  }

  /** Waits for the next item to hand out. There must be one. */
  public Cell<V> take(Waits waits) throws InterruptedException {
    for (Cell<V> next = poll(); ; next = poll()) {
      if (next != null) {
        return next;
      }
      List<Cell<V>> awaited = candidates();
      Cell<V> first = awaited.size() == 1 ? awaited.get(0) : Race.of(lane.engine, awaited);
      waits.settles(first, Durations.FOREVER);
    }
  }

  /** Settles when there is an item to hand out, or the other cell has settled. */
  public Cell<V> nextOr(Cell<V> other) {
    return Race.of(lane.engine, Stream.concat(Stream.of(other), candidates().stream()).toList());
  }

  private List<Cell<V>> candidates() {
    return items(ordered ? 1 : concurrency);
  }

  private synchronized List<Cell<V>> items(int limit) {
    return inFlight.keySet().stream().limit(limit).toList();
  }

  @SuppressWarnings("unchecked")
  private void itemSettled(Cell<?> item, Trampoline trampoline) {
    List<Cell<V>> needless = List.of();
    synchronized (this) {
      if (!ordered) {
        settledInOrder.add((Cell<V>) item);
      }
      if (item.failure() != null && !failed) {
        failed = true;
        // An ordered stream still has to hand out the items before the failed one, so cancel only
        // those after it.
        needless =
            inFlight.keySet().stream().dropWhile(other -> ordered && !other.equals(item)).toList();
      }
    }
    Cell.cancelAll(needless, "its stream has ended", trampoline);
  }

  public void close() {
    Trampoline.run(
        trampoline -> Cell.cancelAll(items(concurrency), "its stream has ended", trampoline));
  }
}
