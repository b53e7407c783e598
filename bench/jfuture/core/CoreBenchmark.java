package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.compose.Callback;
import jfuture.core.compose.Promise;
import jfuture.core.pool.Pool;
import jfuture.core.pool.PoolSettings;
import jfuture.core.pool.Pools;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The core beside CompletableFuture and FutureTask, all on the same pool of 20 threads. */
@State(org.openjdk.jmh.annotations.Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 1)
@Measurement(iterations = 1)
@Fork(1)
public class CoreBenchmark {
  private static final int THREADS = 20;
  private static final int BATCH = 10_000;

  /** The JDK's fixed pool, its ForkJoinPool, or the gem's own. */
  @Param({"fixed", "forkjoin", "own"})
  public String pool;

  private final Pools core = new Pools(new TestHost());
  private ExecutorService executor;
  private Lane lane;

  @Setup
  public void start() {
    PoolSettings settings = new PoolSettings("own", THREADS, THREADS, Durations.FOREVER, BATCH);
    executor =
        switch (pool) {
          case "fixed" -> Executors.newFixedThreadPool(THREADS);
          case "forkjoin" -> new ForkJoinPool(THREADS);
          default -> new Pool(core, settings, null);
        };
    lane = core.registry.laneOf(executor);
  }

  @TearDown
  public void stop() {
    executor.shutdown();
  }

  private Cell<Integer> cell() throws InterruptedException {
    Task<Integer, Integer> task = new Task<>(lane, (thread, one) -> one, 1);
    task.submit();
    return task;
  }

  private int await(Cell<Integer> cell) throws Exception {
    if (!cell.isDone()) {
      core.waits.until(cell, Durations.FOREVER);
    }
    return cell.value();
  }

  private CompletableFuture<Integer> completable() {
    return CompletableFuture.supplyAsync(() -> 1, executor);
  }

  private static int sumOf(Supplier<Future<Integer>> start) throws Exception {
    List<Future<Integer>> futures = new ArrayList<>(BATCH);
    for (int i = 0; i < BATCH; i++) {
      futures.add(start.get());
    }
    int sum = 0;
    for (Future<Integer> future : futures) {
      sum += future.get();
    }
    return sum;
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int fanOutCell() throws Exception {
    List<Cell<Integer>> cells = new ArrayList<>(BATCH);
    for (int i = 0; i < BATCH; i++) {
      cells.add(cell());
    }
    int sum = 0;
    for (Cell<Integer> cell : cells) {
      sum += await(cell);
    }
    return sum;
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int fanOutCompletable() throws Exception {
    return sumOf(this::completable);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int fanOutFutureTask() throws Exception {
    return sumOf(() -> executor.submit(() -> 1));
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int chainCell() throws Exception {
    Promise<Integer> head = new Promise<>(core.engine);
    Cell<Integer> tail = head;
    for (int i = 0; i < BATCH; i++) {
      Callback<Integer, Integer> link = new Callback<>(lane, (thread, source) -> source.value());
      link.attachTo(tail);
      tail = link;
    }
    head.fulfill(1);
    return await(tail);
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public int chainCompletable() throws Exception {
    CompletableFuture<Integer> head = new CompletableFuture<>();
    CompletableFuture<Integer> tail = head;
    for (int i = 0; i < BATCH; i++) {
      tail = tail.thenApplyAsync(value -> value, executor);
    }
    head.complete(1);
    return tail.get();
  }

  @Benchmark
  public int roundTripCell() throws Exception {
    return await(cell());
  }

  @Benchmark
  public int roundTripCompletable() throws Exception {
    return completable().get();
  }

  @Benchmark
  public int roundTripFutureTask() throws Exception {
    return executor.submit(() -> 1).get();
  }
}
