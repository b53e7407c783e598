package jfuture.core.util;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SpinTest {
  @Test
  void looksOnceForEachHurry() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1);
    Spin spin = new Spin(TimeUnit.DAYS.toNanos(1));
    AtomicInteger looks = new AtomicInteger();
    spin.hurry();
    spin.until(() -> looks.incrementAndGet() < 0, TimeUnit.MILLISECONDS.toNanos(1));
    assertEquals(1, looks.get());
  }
}
