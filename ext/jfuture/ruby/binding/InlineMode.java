package jfuture.ruby.binding;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import jfuture.core.task.Engine;

/** Whether new work runs at once on its creator: everywhere, or within one block. */
public final class InlineMode {
  private final Set<String> reasons = new HashSet<>();
  private volatile boolean everywhere;

  /** Each reason is switched on and off by itself, so that one cannot undo another. */
  public synchronized void set(String reason, boolean on) {
    if (on) {
      reasons.add(reason);
    } else {
      reasons.remove(reason);
    }
    everywhere = !reasons.isEmpty();
  }

  public <V> V during(Engine engine, Supplier<V> work) {
    return engine.within(outer -> outer.with(this, true), work);
  }

  boolean isOn(Engine engine) {
    return everywhere || engine.context().get(this) != null;
  }
}
