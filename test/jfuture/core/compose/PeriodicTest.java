package jfuture.core.compose;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.LongStream;
import jfuture.core.ManualClock;
import jfuture.core.TimedFixture;
import jfuture.core.cell.Listener;
import jfuture.core.lane.Draining;
import jfuture.core.lane.LimitedLane;
import jfuture.core.lane.NamedLane;
import jfuture.core.lane.Throttle;
import jfuture.core.pool.Pool;
import jfuture.core.pool.PoolSettings;
import jfuture.core.pool.Registry;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.Test;

class PeriodicTest extends TimedFixture {
  private Periodic<String, Boolean> every(
      Lane on, long interval, long delay, Callable<Boolean> work) {
    Body<String, Boolean> body = (thread, input) -> noteStart() && work.call();
    var job =
        new Periodic<>(
            on,
            body,
            "",
            new Periodic.Schedule(
                ManualClock.millis(interval), ManualClock.millis(delay), Durations.FOREVER));
    job.submit();
    return job;
  }

  private Periodic<String, Boolean> everyTen(long delay, long... runMillis) {
    return every(
        lane,
        10,
        delay,
        () -> {
          clock.advance(runMillis[Math.min(starts.size(), runMillis.length) - 1]);
          return true;
        });
  }

  @Test
  void theFirstRunIsAtOnceAndTheRateIsFixed() {
    var job = everyTen(0, 3, 9, 0, 7);
    runUntil(45);
    assertEquals(List.of(0L, 10L, 20L, 30L, 40L), starts);
    assertFalse(job.isDone());
  }

  @Test
  void ticksCountFromTheDelay() {
    everyTen(23, 1);
    runUntil(50);
    assertEquals(List.of(23L, 33L, 43L), starts);
  }

  @Test
  void ticksThatPassDuringARunAreSkipped() {
    everyTen(0, 25, 10, 1);
    runUntil(65);
    assertEquals(List.of(0L, 30L, 50L, 60L), starts);
  }

  @Test
  void aJammedLaneGetsOneRunAndNoBacklog() {
    everyTen(0, 0);
    clock.advance(1_004);
    runUntil(1_025);
    assertEquals(List.of(1_004L, 1_010L, 1_020L), starts);
  }

  @Test
  void aLateClockGivesOneRunAndKeepsThePhase() {
    everyTen(0, 0);
    work();
    clock.skip(96);
    runUntil(115);
    assertEquals(List.of(0L, 97L, 100L, 110L), starts);
  }

  @Test
  void itDoesNotDrift() {
    everyTen(0, 3);
    runUntil(100_000);
    assertEquals(LongStream.rangeClosed(0, 10_000).map(n -> n * 10).boxed().toList(), starts);
  }

  @Test
  void eachErrorIsReportedOnceAndTheScheduleGoesOn() {
    var job =
        every(
            lane,
            10,
            0,
            () -> {
              throw new IOException("at " + clock.elapsedMillis());
            });
    runUntil(25);
    assertFalse(job.isDone());
    core.close();
    assertEquals(
        List.of("at 0", "at 10", "at 20"),
        host.unhandled.stream().map(Throwable::getMessage).toList());
  }

  @Test
  void cancellingWithdrawsTheTimerAndAQueuedRun() {
    var idle = everyTen(5, 0);
    var queued = everyTen(0, 0);
    assertEquals(1, clock.pendingCalls());
    assertTrue(idle.cancel("test") && queued.cancel("test"));
    runUntil(30);
    assertEquals(List.of(), starts);
    assertEquals(0, clock.pendingCalls());
  }

  @Test
  void aShutdownEndsItBetweenTicks() throws Exception {
    LimitedLane throttle = new LimitedLane("throttle", lane, 1, Throttle.Bound.none(core.waits));
    var job = every(throttle, 3_600_000, 0, () -> true);
    work();
    assertTrue(Draining.shutDown(engine, List.of(throttle), 0));
    assertTrue(job.failure().isCancellation);
    assertEquals(0, clock.pendingCalls());
    assertThrows(RejectedExecutionException.class, () -> every(throttle, 1, 0, () -> true));
  }

  @Test
  void ticksThatComeDueDuringAShutdownAreNotRefusedAndReported() {
    Pool pool = new Pool(core, new PoolSettings("pool", 1, 1, 0, 10), null);
    NamedLane named = Registry.behind(pool);
    // It hears of the shutdown before the job does.
    named.admission().closing.addListener(Listener.of((same, trampoline) -> clock.advance(10)));
    var job = every(named.lane(), 10, 10, () -> true);
    pool.shutdown();
    core.close();
    assertTrue(job.failure().isCancellation);
    assertEquals(List.of(), List.copyOf(host.unhandled));
    assertEquals(0, named.stats().rejected());
  }

  @Test
  void noRunStartsOnceTheHostIsExiting() {
    everyTen(0, 0);
    runUntil(15);
    engine.beginExit();
    runUntil(100);
    assertEquals(List.of(0L, 10L), starts);
  }

  @Test
  void inlineItRunsOnceWithNoDelay() {
    var job = every(core.inlineLane, 10, 50, () -> true);
    runUntil(100);
    assertEquals(List.of(0L), starts);
    assertFalse(job.isDone());
  }

  @Test
  void tenThousandJobsKeepOneTimerEachAndMissNoTick() {
    for (int job = 0; job < 10_000; job++) {
      every(lane, 10, job % 10, () -> true);
    }
    runUntil(199);
    assertEquals(10_000 * 20, starts.size());
    assertEquals(10_000, clock.pendingCalls());
  }
}
