package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs {@link CoreBenchmark} with the contestants taking turns, a fork each. JMH alone runs all
 * forks of one contestant in a row, so a machine whose speed drifts would decide the winner.
 */
public final class CoreComparison {
  private static final boolean SHORT = System.getenv().containsKey("BENCH_SHORT");
  private static final int ROUNDS =
      SHORT ? 1 : Integer.parseInt(System.getenv().getOrDefault("BENCH_ROUNDS", "5"));
  private static final TimeValue ITERATION = TimeValue.milliseconds(SHORT ? 10 : 1_000);

  private CoreComparison() {}

  public static void main(String[] arguments) throws RunnerException {
    for (String pool : List.of("fixed", "forkjoin", "own")) {
      for (String workload : List.of("fanOut", "chain", "roundTrip")) {
        System.out.printf("%n%s on the %s pool%n", workload, pool);
        report(takeTurns(workload, pool));
      }
    }
  }

  private static Map<String, List<RunResult>> takeTurns(String workload, String pool)
      throws RunnerException {
    var options =
        new OptionsBuilder()
            .include("\\." + workload)
            .param("pool", pool)
            .warmupTime(ITERATION)
            .measurementTime(ITERATION)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    Map<String, List<RunResult>> samples = new TreeMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (RunResult result : new Runner(options).run()) {
        String contestant = result.getPrimaryResult().getLabel().substring(workload.length());
        samples.computeIfAbsent(contestant, name -> new ArrayList<>()).add(result);
      }
    }
    return samples;
  }

  /** Each ratio is that contestant's time over the cell's. */
  private static void report(Map<String, List<RunResult>> samples) {
    ToDoubleFunction<RunResult> nanos = result -> result.getPrimaryResult().getScore();
    ToDoubleFunction<RunResult> bytes =
        result -> result.getSecondaryResults().get("gc.alloc.rate.norm").getScore();
    double base = quantile(samples.get("Cell"), nanos, 0.5);
    samples.forEach(
        (name, results) ->
            System.out.printf(
                "  %-12s %8.1f ns  (quartiles %.1f to %.1f)  %.2fx  %.0f bytes%n",
                name,
                quantile(results, nanos, 0.5),
                quantile(results, nanos, 0.25),
                quantile(results, nanos, 0.75),
                quantile(results, nanos, 0.5) / base,
                quantile(results, bytes, 0.5)));
  }

  private static double quantile(
      List<RunResult> results, ToDoubleFunction<RunResult> figure, double share) {
    double[] sorted = results.stream().mapToDouble(figure).sorted().toArray();
    return sorted[(int) Math.round((sorted.length - 1) * share)];
  }
}
