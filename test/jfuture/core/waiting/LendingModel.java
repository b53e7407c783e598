package jfuture.core.waiting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.ManualLane;
import jfuture.core.Model;
import jfuture.core.cell.Trampoline;
import jfuture.core.permit.HeldPermits;
import jfuture.core.task.Body;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import org.junit.jupiter.api.Test;

class LendingModel extends Model {
  private static void takeBack(PermitLender reader) {
    try {
      reader.takeBack();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** A worker of the lane, which is about to wait for a new task there. */
  private static PermitLender readerOf(OnePermit lane, Waits waits, Runnable work) {
    Task<Runnable, Boolean> task = new Task<>(lane, Body.RUNNABLE, work);
    Trampoline.run(task::start);
    ThreadState thread = new ThreadState(() -> null);
    thread.permits.take(lane.permits);
    return new PermitLender(waits, task, thread, nanos -> LockSupport.park());
  }

  @Test
  void aSpareNeverRunsBesideTheReaderWhosePermitItHas() {
    check(
        () -> {
          Waits waits = new Waits(ManualLane.ENGINE);
          OnePermit lane = new OnePermit();
          AtomicInteger running = new AtomicInteger();
          AtomicInteger overlaps = new AtomicInteger();
          Runnable work =
              () -> {
                overlaps.addAndGet(running.getAndIncrement());
                running.decrementAndGet();
              };
          PermitLender reader = readerOf(lane, waits, work);
          reader.lend();
          together(
              () -> {
                takeBack(reader);
                work.run();
                reader.root.permits.release(lane.permits);
              },
              () -> {
                lane.request.serve(lane.engine.thread());
                lane.request.end(null);
              });
          assertEquals(List.of(0, 0), List.of(overlaps.get(), lane.permits.inUse()));
          assertTrue(waits.scheduler.isIdle());
        });
  }

  @Test
  void aReaderThatFindsItsPermitTakenHearsOfItsRelease() {
    check(
        () -> {
          OnePermit lane = new OnePermit();
          PermitLender reader = readerOf(lane, new Waits(ManualLane.ENGINE), () -> {});
          together(reader::lend, () -> new HeldPermits().runIn(lane.permits, () -> {}));
          assertTrue(lane.request != null || reader.dependencies.isWoken());
        });
  }
}
