package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs one body for each of many items, a few at a time, and gathers the results in order. */
public final class Mapping<I, V, R> extends Cell<R> {
  private record Plan<I, V, R>(
      Lane lane, Body<I, V> body, List<I> items, Results<V> results, Function<List<V>, R> finish) {}

  private final int concurrency;
  private volatile @Nullable Plan<I, V, R> plan;

  // Both guarded by inFlight.
  private final List<Item<I, V>> inFlight = new ArrayList<>();
  private int started;

  /** {@code finish} must not throw. */
  public Mapping(
      Lane lane, Body<I, V> body, List<I> items, int concurrency, Function<List<V>, R> finish) {
    super(lane.engine);
    this.concurrency = concurrency;
    this.plan = new Plan<>(lane, body, items, new Results<>(items.size()), finish);
  }

  public void start() {
    Plan<I, V, R> current = plan;
    if (current != null && current.items().isEmpty()) {
      settle(current.finish().apply(List.of()));
    } else if (current != null) {
      Cascade.run(cascade -> fill(current, null, cascade));
    }
  }

  private void fill(Plan<I, V, R> current, @Nullable Item<I, V> finished, Cascade cascade) {
    for (Item<I, V> item = replace(current, finished);
        item != null;
        item = replace(current, null)) {
      announce(item);
      item.startReserved(cascade);
      // An inline item has ended by now, but its listener has not been called.
      if (item.failure() != null) {
        settle(item.outcome(), cascade);
        return;
      }
    }
  }

  /** Drops a finished item, and makes the next one if there is a place and a slot for it. */
  private @Nullable Item<I, V> replace(Plan<I, V, R> current, @Nullable Item<I, V> finished) {
    synchronized (inFlight) {
      if (isDone()) {
        return null;
      }
      if (finished != null) {
        Item<I, V> last = inFlight.remove(inFlight.size() - 1);
        if (!last.equals(finished)) {
          last.place = finished.place;
          inFlight.set(last.place, last);
        }
      }
      if (started == current.items().size()
          || inFlight.size() == concurrency
          || !current.lane().reserveForBatch(inFlight.isEmpty())) {
        return null;
      }
      Item<I, V> item = new Item<>(current, started++, inFlight.size());
      item.addListener(this);
      inFlight.add(item);
      return item;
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
    if (values == null) {
      fill(current, item, cascade);
    } else {
      settle(current.finish().apply(values), cascade);
    }
  }

  @Override
  void afterSettled(Cascade cascade) {
    plan = null;
    List<Item<I, V>> remaining;
    synchronized (inFlight) {
      remaining = new ArrayList<>(inFlight);
      inFlight.clear();
    }
    remaining.sort((a, b) -> a.index - b.index);
    cancelAll(remaining, "its map has ended", cascade);
  }

  @Override
  void forEachNeed(Consumer<Cell<?>> visitor) {
    List<Item<I, V>> items;
    synchronized (inFlight) {
      items = List.copyOf(inFlight);
    }
    items.forEach(visitor);
  }

  @Override
  String describe() {
    return "JFuture.map";
  }

  private static final class Item<I, V> extends Task<I, V> {
    private final int index;
    private int place;

    Item(Plan<I, V, ?> plan, int index, int place) {
      super(plan.lane(), plan.body(), plan.items().get(index));
      this.index = index;
      this.place = place;
    }
  }
}
