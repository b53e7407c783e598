package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import jfuture.core.cell.Clock;
import jfuture.core.pool.Pools;
import jfuture.core.task.Engine;
import jfuture.core.task.Lane;
import org.junit.jupiter.api.extension.ExtendWith;

/** An engine whose clock and whose one lane move only when the test says so. */
@ExtendWith(InvariantCheck.class)
public abstract class TimedFixture {
  protected final ManualClock clock = new ManualClock();
  protected final TestHost host =
      new TestHost() {
        @Override
        public Clock clock() {
          return clock;
        }
      };
  protected final Pools core = new Pools(host);
  protected final Engine engine = core.engine;

  /** When each run began, in milliseconds. */
  protected final List<Long> starts = new ArrayList<>();

  private final Queue<Runnable> queue = new ArrayDeque<>();
  protected final Lane lane = ManualLane.foreign(engine, queue::add);

  protected boolean noteStart() {
    return starts.add(clock.elapsedMillis());
  }

  /** Runs what is queued on the lane, and what that queues. */
  protected void work() {
    for (Runnable entry = queue.poll(); entry != null; entry = queue.poll()) {
      entry.run();
    }
  }

  /** Lets time pass, with the lane keeping up. */
  protected void runUntil(long millis) {
    work();
    while (clock.elapsedMillis() < millis) {
      clock.advance(1);
      work();
    }
  }
}
