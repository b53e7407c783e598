package jfuture.core.compose;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.BatchSlot;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.util.Nullable;

/** Runs one body for each of many items, a few at a time, and gathers the results in order. */
public final class ParallelMap<I, V, R> extends Cell<R> {
  private static final String ENDED = "its map has ended";

  private record Plan<I, V, R>(
      Lane lane, Body<I, V> body, List<I> items, Results<V> results, Function<List<V>, R> finish) {}

  private volatile @Nullable Plan<I, V, R> plan;

  /**
   * The items in flight, each at a position. An item that finishes starts the next one at its own
   * position, so the workers need no common lock.
   */
  private final AtomicReferenceArray<@Nullable Item<I, V>> inFlight;

  private final AtomicInteger started = new AtomicInteger();

  /**
   * The positions that have no item, because the lane had no free slot. Guarded by its own monitor.
   */
  private final Queue<Integer> vacant = new ArrayDeque<>();

  private volatile boolean anyVacant = true;

  private boolean isSerial;

  /** {@code finish} must not throw. */
  public ParallelMap(
      Lane lane, Body<I, V> body, List<I> items, int concurrency, Function<List<V>, R> finish) {
    super(lane.engine);
    this.plan = new Plan<>(lane, body, items, new Results<>(items.size()), finish);
    this.inFlight = new AtomicReferenceArray<>(Math.min(concurrency, items.size()));
    IntStream.range(0, inFlight.length()).forEach(vacant::add);
  }

  /** Notes that one item at a time was asked for, and is not a matter of the pool's size. */
  public void markSerial() {
    isSerial = true;
  }

  public void start() {
    Plan<I, V, R> current = plan;
    if (current != null && current.items().isEmpty()) {
      settle(current.finish().apply(List.of()));
    } else if (current != null) {
      Trampoline.run(trampoline -> fill(current, trampoline));
    }
  }

  private boolean wantsMore(Plan<I, V, R> current) {
    return !isDone() && started.get() < current.items().size();
  }

  private void fill(Plan<I, V, R> current, Trampoline trampoline) {
    while (anyVacant && wantsMore(current)) {
      int position;
      BatchSlot slot;
      synchronized (vacant) {
        slot =
            vacant.isEmpty()
                ? null
                : current.lane().reserveForBatch(vacant.size() == inFlight.length());
        if (slot == null) {
          return;
        }
        position = vacant.remove();
        anyVacant = !vacant.isEmpty();
      }
      startNext(current, position, slot, trampoline);
    }
  }

  /** Starts the next item at that position, in a slot that the caller has reserved. */
  private void startNext(
      Plan<I, V, R> current, int position, BatchSlot slot, Trampoline trampoline) {
    int index = started.getAndIncrement();
    if (index >= current.items().size()) {
      slot.end();
      current.lane().release(false);
      return;
    }
    Item<I, V> item = new Item<>(current, index, position, slot);
    if (isSerial) {
      environment.ordering.pass(this, item);
    }
    item.addListener(this);
    inFlight.set(position, item);
    // Check after storing the item. If the map ends meanwhile, either its end sees the item and
    // cancels it, or this check does.
    if (isDone()) {
      item.cancel(ENDED, trampoline);
    }
    announce(item);
    item.startReserved(trampoline);
    // In inline mode the item has run by now, but its listener has not been called yet. Fail at
    // once, so that no further item starts.
    if (item.failure() != null) {
      settle(item.outcome(), trampoline);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // It listens to its own items only.
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    Item<I, V> item = (Item<I, V>) source;
    Plan<I, V, R> current = plan;
    V value = item.value();
    if (current == null || value == null) {
      settle(item.outcome(), trampoline);
      return;
    }
    List<V> values = current.results().put(item.index, value);
    if (values != null) {
      settle(current.finish().apply(values), trampoline);
      return;
    }
    BatchSlot slot = wantsMore(current) ? current.lane().reserveForBatch(false) : null;
    if (slot != null) {
      startNext(current, item.position, slot, trampoline);
    } else {
      synchronized (vacant) {
        vacant.add(item.position);
        anyVacant = true;
      }
    }
    fill(current, trampoline);
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    plan = null;
    Stream<Item<I, V>> remaining = items(position -> inFlight.getAndSet(position, null));
    cancelAll(remaining.sorted((a, b) -> a.index - b.index).toList(), ENDED, trampoline);
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    items(inFlight::get).forEach(visitor);
  }

  private Stream<Item<I, V>> items(IntFunction<@Nullable Item<I, V>> at) {
    return IntStream.range(0, inFlight.length()).mapToObj(at).filter(Objects::nonNull);
  }

  @Override
  public String describe() {
    return "JFuture.map";
  }

  private static final class Item<I, V> extends BatchItem<I, V> {
    private final int position;

    Item(Plan<I, V, ?> plan, int index, int position, BatchSlot slot) {
      super(plan.lane(), plan.body(), plan.items().get(index), index, slot);
      this.position = position;
    }
  }
}
