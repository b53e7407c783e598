package jfuture.core;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/** The lanes that have a name, each of which is {@link NamedLane}. */
public final class Registry {
  private final Engine engine;
  private final Map<String, Lane> lanes = new ConcurrentHashMap<>();

  Registry(Engine engine) {
    this.engine = engine;
  }

  /** Null for an unknown name. The default pool is always known: it appears on first use. */
  public @Nullable Lane find(String name) {
    return name.equals(PoolSettings.DEFAULT_NAME) ? defaultLane() : lanes.get(name);
  }

  public Lane defaultLane() {
    Lane lane = lanes.get(PoolSettings.DEFAULT_NAME);
    return lane != null
        ? lane
        : lanes.computeIfAbsent(
            PoolSettings.DEFAULT_NAME,
            name -> new Pool(engine, PoolSettings.IMPLICIT, null).lane());
  }

  /** Gives the executor a name, and retires the lane that had it. */
  public void put(String name, Executor executor) {
    Lane known = Lane.of(engine, executor);
    Lane lane = known instanceof NamedLane ? known : new RegisteredLane(engine, name, executor);
    Lane replaced = lanes.put(name, lane);
    if (replaced != null && !lanes.containsValue(replaced)) {
      ((NamedLane) replaced).retire();
    }
  }

  public List<String> names() {
    return Stream.concat(Stream.of(PoolSettings.DEFAULT_NAME), lanes.keySet().stream().sorted())
        .distinct()
        .toList();
  }

  public List<NamedLane> all() {
    return lanes.values().stream().distinct().map(NamedLane.class::cast).toList();
  }

  void retireAll() {
    all().forEach(NamedLane::retire);
  }
}
