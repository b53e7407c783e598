package jfuture.core.compose;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jfuture.core.CoreFixture;
import jfuture.core.cell.Cell;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.util.Durations;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;

class CombinatorTest extends CoreFixture {
  private List<Cell<Integer>> pending(int count) {
    return Stream.generate(() -> new Cell<Integer>(engine)).limit(count).toList();
  }

  @Test
  void aFinishedCombinatorLeavesNoListenerOnItsOtherInputs() {
    List<Function<List<Cell<Integer>>, Cell<Integer>>> combinators =
        List.of(
            inputs -> Race.of(engine, inputs),
            inputs -> AllOf.of(engine, "all", inputs, Cell::value, List::size),
            inputs -> FirstSuccess.of(engine, inputs));
    for (var combinator : combinators) {
      List<Cell<Integer>> inputs = pending(3);
      Cell<Integer> result = combinator.apply(inputs);
      inputs.get(0).cancel("test");
      result.cancel("test");
      assertFalse(inputs.get(1).hasListeners());
      assertFalse(inputs.get(1).isDone());
    }
  }

  @RepeatedTest(20)
  void allKeepsInputOrderWhenManyThreadsSettle() throws Exception {
    Lane lane = pool(4);
    List<Cell<Integer>> inputs =
        IntStream.range(0, 5_000).<Cell<Integer>>mapToObj(n -> submit(lane, () -> n)).toList();
    assertEquals(
        IntStream.range(0, 5_000).boxed().toList(),
        await(AllOf.of(engine, "all", inputs, Cell::value, List::copyOf)));
  }

  @RepeatedTest(20)
  void aMapNeverExceedsItsConcurrency() throws Exception {
    AtomicInteger running = new AtomicInteger();
    Body<Integer, Integer> body =
        (thread, item) -> {
          int now = running.incrementAndGet();
          Thread.yield();
          running.decrementAndGet();
          return now;
        };
    var map =
        new ParallelMap<Integer, Integer, Integer>(
            pool(8), body, Collections.nCopies(2_000, 0), 3, Collections::max);
    map.start();
    assertTrue(await(map) <= 3);
  }

  @Test
  void pausesDoubleWithJitterAndSaturate() {
    Retry.Policy policy =
        new Retry.Policy(Integer.MAX_VALUE, 1_000_000, Durations.FOREVER, error -> true);
    Set<Long> pauses =
        Stream.generate(() -> policy.pauseAfter(3)).limit(100).collect(Collectors.toSet());
    assertTrue(pauses.size() > 1);
    assertTrue(pauses.stream().allMatch(pause -> pause >= 4_000_000 && pause < 6_000_000));
    assertEquals(Durations.FOREVER, policy.pauseAfter(5_000));
  }
}
