package jfuture.ruby.race;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ClockTest {
  private static final int OWNERS = 600;

  /** A clock, and the plain vector that it stands for. */
  private record Both(Clock clock, long[] vector) {
    Both advanced(int id, long now) {
      long[] next = vector.clone();
      next[id] = now;
      return new Both(clock.advanced(id, now), next);
    }

    Both joined(Both other, int id, long now) {
      long[] next = new long[OWNERS];
      Arrays.setAll(next, owner -> Math.max(vector[owner], other.vector[owner]));
      return new Both(clock.joined(other.clock, id, now), next);
    }
  }

  private static Both upTo(long floor) {
    long[] vector = new long[OWNERS];
    Arrays.fill(vector, floor);
    return new Both(Clock.upTo(floor), vector);
  }

  @Test
  void knowsWhatAPlainVectorKnows() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Both[] current = new Both[OWNERS];
      Arrays.fill(current, upTo(0));
      List<Both> published = new ArrayList<>(List.of(upTo(0)));
      for (long now = 1; now < 5_000; now++) {
        // The numbers grow, as a tracking's do, so that tries of different heights meet.
        int id = 1 + random.nextInt((int) Math.min(OWNERS - 1, 1 + now / 5));
        int recent = published.size() - 1 - random.nextInt(Math.min(published.size(), 200));
        Both other = random.nextInt(2_000) == 0 ? upTo(now) : published.get(recent);
        current[id] = current[id].joined(other, id, now++).advanced(id, now);
        published.add(current[id]);
        assertSame(current[id]);
      }
    }
  }

  private static void assertSame(Both both) {
    for (int owner = 1; owner < OWNERS; owner++) {
      assertTrue(both.clock.knows(owner, both.vector[owner]));
      assertFalse(both.clock.knows(owner, both.vector[owner] + 1));
    }
  }
}
