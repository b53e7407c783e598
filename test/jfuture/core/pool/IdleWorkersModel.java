package jfuture.core.pool;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.Model;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.Test;

class IdleWorkersModel extends Model {
  /** Lincheck lets a park return for no reason, which would make up for a wake-up that was lost. */
  private static IdleWorkers idleWorkers(AtomicInteger entries) {
    return new IdleWorkers(() -> entries.get() > 0) {
      @Override
      void park(Sleeper sleeper, long nanos) {
        while (!sleeper.woken) {
          LockSupport.park();
        }
      }
    };
  }

  /** The loop of {@link WorkQueue}, without its spin and its clock. It takes one entry. */
  private static Runnable worker(IdleWorkers idle, AtomicInteger entries) {
    return () -> {
      idle.startSearching();
      while (entries.getAndUpdate(count -> Math.max(0, count - 1)) == 0) {
        idle.sleep(Durations.FOREVER);
      }
      idle.stopSearching();
    };
  }

  private static Runnable creator(IdleWorkers idle, AtomicInteger entries, int count) {
    return () -> {
      for (int n = 0; n < count; n++) {
        entries.incrementAndGet();
        idle.ensureSearcher();
      }
    };
  }

  @Test
  void aWorkerThatIsFallingAsleepGetsTheEntry() {
    check(
        () -> {
          AtomicInteger entries = new AtomicInteger();
          IdleWorkers idle = idleWorkers(entries);
          together(worker(idle, entries), creator(idle, entries, 1));
          assertEquals(0, entries.get());
        });
  }

  @Test
  void aSearcherThatLeavesWorkBehindSendsTheNext() {
    check(
        () -> {
          AtomicInteger entries = new AtomicInteger();
          IdleWorkers idle = idleWorkers(entries);
          together(worker(idle, entries), worker(idle, entries), creator(idle, entries, 2));
          assertEquals(0, entries.get());
        });
  }
}
