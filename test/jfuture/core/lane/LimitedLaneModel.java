package jfuture.core.lane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.ManualLane;
import jfuture.core.Model;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import org.junit.jupiter.api.Test;

class LimitedLaneModel extends Model {
  /** A limit of one, over a lane whose queue the model runs itself. */
  private static final class Throttled {
    final Queue<Runnable> beneath = new ConcurrentLinkedQueue<>();
    final AtomicInteger runs = new AtomicInteger();
    final LimitedLane lane;

    Throttled(int queueSize) {
      Lane target = ManualLane.foreign(ManualLane.ENGINE, beneath::add);
      lane =
          new LimitedLane(
              "limited",
              target,
              1,
              new Throttle.Bound(queueSize, WhenFull.FAIL, ManualLane.CORE.waits));
    }

    Task<String, Integer> submit() {
      Task<String, Integer> task = new Task<>(lane, (thread, input) -> runs.incrementAndGet(), "");
      Trampoline.run(task::start);
      return task;
    }

    void work() {
      for (Runnable carrier = beneath.poll(); carrier != null; carrier = beneath.poll()) {
        carrier.run();
      }
    }
  }

  @Test
  void aTaskThatComesAsTheCarrierLeavesGetsAnother() {
    check(
        () -> {
          Throttled throttled = new Throttled(1);
          throttled.submit();
          together(throttled::work, throttled::submit);
          throttled.work();
          assertEquals(2, throttled.runs.get());
          assertTrue(throttled.lane.isIdle());
        });
  }

  @Test
  void twoCreatorsNeverShareTheLastSlot() {
    check(
        () -> {
          Throttled throttled = new Throttled(0);
          together(throttled.lane::tryReserve, throttled.lane::tryReserve);
          assertEquals(1, throttled.lane.slots.inUse());
        });
  }

  @Test
  void aTaskThatIsCancelledAsItStartsFreesItsSlotOnce() {
    check(
        () -> {
          Throttled throttled = new Throttled(1);
          Task<String, Integer> task = throttled.submit();
          together(throttled::work, () -> task.cancel("by the model"));
          assertEquals(0, throttled.lane.slots.inUse());
        });
  }
}
