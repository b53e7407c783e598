package jfuture.core.permit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.Model;
import org.junit.jupiter.api.Test;

class PermitsModel extends Model {
  private static void work(AtomicInteger running) {
    assertEquals(1, running.incrementAndGet());
    running.decrementAndGet();
  }

  @Test
  void aLenderAndAWorkerTakeTurnsWithOnePermit() {
    check(
        () -> {
          Permits permits = new Permits(() -> 1, () -> {});
          AtomicInteger running = new AtomicInteger();
          HeldPermits reader = new HeldPermits();
          HeldPermits worker = new HeldPermits();
          reader.take(permits);
          together(
              () -> {
                reader.lendAll();
                reader.takeBack(List.of(permits), () -> LockSupport.park());
                work(running);
                reader.release(permits);
              },
              () -> {
                worker.take(permits);
                work(running);
                worker.release(permits);
              });
          assertEquals(0, permits.inUse());
        });
  }

  @Test
  void twoReadersOfTwoLanesNeverHoldOneEach() {
    check(
        () -> {
          Permits pool = new Permits(() -> 1, () -> {});
          Permits throttle = new Permits(() -> 1, () -> {});
          together(reader(pool, throttle), reader(throttle, pool));
          assertEquals(0, pool.inUse() + throttle.inUse());
        });
  }

  /** It has taken the two in the given order, and lent them. */
  private static Runnable reader(Permits first, Permits second) {
    HeldPermits held = new HeldPermits();
    held.take(first);
    held.take(second);
    List<Permits> lent = held.toList();
    held.lendAll();
    return () -> {
      held.takeBack(lent, () -> LockSupport.park());
      lent.forEach(held::release);
    };
  }
}
