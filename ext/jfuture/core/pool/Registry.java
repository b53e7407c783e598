package jfuture.core.pool;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jfuture.core.lane.ForeignLane;
import jfuture.core.lane.ForeignThreads;
import jfuture.core.lane.NamedLane;
import jfuture.core.lane.RegisteredLane;
import jfuture.core.lane.Throttle;
import jfuture.core.task.Lane;
import jfuture.core.util.Nullable;

/** Finds the lane for a name or for an executor. */
public final class Registry {
  private final Pools pools;
  private final Map<String, NamedLane> named = new ConcurrentHashMap<>();
  private final Map<Executor, ForeignThreads> foreign =
      Collections.synchronizedMap(new WeakHashMap<>());
  private final List<Consumer<String>> nameListeners = new CopyOnWriteArrayList<>();

  Registry(Pools pools) {
    this.pools = pools;
  }

  /** Null for an unknown name. The default pool is always known: it appears on first use. */
  public @Nullable NamedLane find(String name) {
    return name.equals(PoolSettings.DEFAULT_NAME) ? defaultPool() : named.get(name);
  }

  public NamedLane defaultPool() {
    NamedLane pool = named.get(PoolSettings.DEFAULT_NAME);
    return pool != null
        ? pool
        : named.computeIfAbsent(
            PoolSettings.DEFAULT_NAME, name -> new Pool(pools, PoolSettings.IMPLICIT, null).lane());
  }

  /**
   * The lane behind one of the gem's executors, or null for an executor that the gem did not make.
   */
  public static @Nullable NamedLane behind(Executor executor) {
    return executor instanceof Pool pool ? pool.lane() : Throttle.behind(executor);
  }

  /**
   * Finds or makes the lane for an executor. A pool of another runtime is treated as a foreign
   * executor.
   */
  public Lane laneOf(Executor executor) {
    NamedLane own = behind(executor);
    return own != null && own.lane().engine.equals(pools.engine)
        ? own.lane()
        : new ForeignLane(
            pools.engine, executor.getClass().getName(), executor, threadsOf(executor));
  }

  private ForeignThreads threadsOf(Executor executor) {
    return foreign.computeIfAbsent(executor, same -> new ForeignThreads(pools::startSpare));
  }

  /** Gives the executor a name, and retires the lane that had it. */
  public void put(String name, Executor executor) {
    NamedLane lane =
        laneOf(executor) instanceof NamedLane own
            ? own
            : new RegisteredLane(pools.engine, name, executor, threadsOf(executor));
    NamedLane replaced = named.put(name, lane);
    nameListeners.forEach(listener -> listener.accept(name));
    if (replaced != null && !named.containsValue(replaced)) {
      replaced.retire();
    }
  }

  /**
   * Calls the listener with every name, both now and as names are added. It may be called more than
   * once for a name.
   */
  public void forEachName(Consumer<String> listener) {
    nameListeners.add(listener);
    names().forEach(listener);
  }

  public List<String> names() {
    return Stream.concat(Stream.of(PoolSettings.DEFAULT_NAME), named.keySet().stream().sorted())
        .distinct()
        .toList();
  }

  /** Each lane with its names, of which it may have several, in the order of {@link #names}. */
  public Map<NamedLane, List<String>> namesByLane() {
    return names().stream()
        .collect(
            Collectors.groupingBy(
                name -> Objects.requireNonNull(find(name)),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  public List<NamedLane> all() {
    return named.values().stream().distinct().toList();
  }
}
