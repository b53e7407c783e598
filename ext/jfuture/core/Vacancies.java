package jfuture.core;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;

/** Lets threads wait for room in a full pool, at the cost of one read when none does. */
final class Vacancies {
  private final Engine engine;
  private final AtomicReference<Cell<Boolean>> next = new AtomicReference<>();

  Vacancies(Engine engine) {
    this.engine = engine;
  }

  /** Tries again after each {@link #signal}; false if the time ran out first. */
  boolean await(BooleanSupplier attempt, long timeoutNanos) throws InterruptedException {
    long start = System.nanoTime();
    while (true) {
      Cell<Boolean> vacancy = next.updateAndGet(cell -> cell != null ? cell : new Cell<>(engine));
      if (attempt.getAsBoolean()) {
        return true;
      }
      long left = Durations.left(timeoutNanos, start);
      if (left <= 0 || !Wait.settles(vacancy, engine.strand(), left)) {
        return false;
      }
    }
  }

  void signal() {
    Cell<Boolean> vacancy = next.get() == null ? null : next.getAndSet(null);
    if (vacancy != null) {
      vacancy.settle(true);
    }
  }
}
