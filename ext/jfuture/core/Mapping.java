package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Runs one body for each of many items, a few at a time, and gathers the results in order. */
public final class Mapping<I, V, R> extends Cell<R> {
  private static final String ENDED = "its map has ended";

  private record Plan<I, V, R>(
      Lane lane, Body<I, V> body, List<I> items, Results<V> results, Function<List<V>, R> finish) {}

  private volatile @Nullable Plan<I, V, R> plan;

  /** The items in flight. Each hands its place to the next, so workers share no lock. */
  private final AtomicReferenceArray<@Nullable Item<I, V>> places;

  private final AtomicInteger started = new AtomicInteger();

  /** The places for which the lane had no slot. Guarded by itself. */
  private final Queue<Integer> vacant = new ArrayDeque<>();

  private volatile boolean anyVacant = true;

  /** {@code finish} must not throw. */
  public Mapping(
      Lane lane, Body<I, V> body, List<I> items, int concurrency, Function<List<V>, R> finish) {
    super(lane.engine);
    this.plan = new Plan<>(lane, body, items, new Results<>(items.size()), finish);
    this.places = new AtomicReferenceArray<>(Math.min(concurrency, items.size()));
    IntStream.range(0, places.length()).forEach(vacant::add);
  }

  public void start() {
    Plan<I, V, R> current = plan;
    if (current != null && current.items().isEmpty()) {
      settle(current.finish().apply(List.of()));
    } else if (current != null) {
      Cascade.run(cascade -> fill(current, cascade));
    }
  }

  private boolean wantsMore(Plan<I, V, R> current) {
    return !isDone() && started.get() < current.items().size();
  }

  private void fill(Plan<I, V, R> current, Cascade cascade) {
    while (anyVacant && wantsMore(current)) {
      int place;
      synchronized (vacant) {
        if (vacant.isEmpty() || !current.lane().reserveForBatch(vacant.size() == places.length())) {
          return;
        }
        place = vacant.remove();
        anyVacant = !vacant.isEmpty();
      }
      startNext(current, place, cascade);
    }
  }

  /** Uses a slot that is already reserved. */
  private void startNext(Plan<I, V, R> current, int place, Cascade cascade) {
    int index = started.getAndIncrement();
    if (index >= current.items().size()) {
      current.lane().release(false);
      return;
    }
    Item<I, V> item = new Item<>(current, index, place);
    item.addListener(this);
    places.set(place, item);
    // After the write: the map's end either sees this item, or is seen here.
    if (isDone()) {
      item.settle(Failure.cancellation(ENDED), cascade);
    }
    announce(item);
    item.startReserved(cascade);
    // An inline item has ended by now, but its listener has not been called.
    if (item.failure() != null) {
      settle(item.outcome(), cascade);
    }
  }

  @Override
  @SuppressWarnings("unchecked") // It listens to its own items only.
  void onSettled(Cell<?> source, Cascade cascade) {
    Item<I, V> item = (Item<I, V>) source;
    Plan<I, V, R> current = plan;
    V value = item.value();
    if (current == null || value == null) {
      settle(item.outcome(), cascade);
      return;
    }
    List<V> values = current.results().put(item.index, value);
    if (values != null) {
      settle(current.finish().apply(values), cascade);
    } else if (wantsMore(current) && current.lane().tryReserve()) {
      startNext(current, item.place, cascade);
    } else {
      synchronized (vacant) {
        vacant.add(item.place);
        anyVacant = true;
      }
    }
    fill(current, cascade);
  }

  @Override
  void afterSettled(Cascade cascade) {
    plan = null;
    List<Item<I, V>> remaining = new ArrayList<>();
    for (int place = 0; place < places.length(); place++) {
      Item<I, V> item = places.getAndSet(place, null);
      if (item != null) {
        remaining.add(item);
      }
    }
    remaining.sort((a, b) -> a.index - b.index);
    cancelAll(remaining, ENDED, cascade);
  }

  @Override
  void forEachNeed(Consumer<Cell<?>> visitor) {
    for (int place = 0; place < places.length(); place++) {
      Item<I, V> item = places.get(place);
      if (item != null) {
        visitor.accept(item);
      }
    }
  }

  @Override
  String describe() {
    return "JFuture.map";
  }

  private static final class Item<I, V> extends Task<I, V> {
    private final int index;
    private final int place;

    Item(Plan<I, V, ?> plan, int index, int place) {
      super(plan.lane(), plan.body(), plan.items().get(index));
      this.index = index;
      this.place = place;
    }
  }
}
