package jfuture.core.task;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.IntConsumer;
import jfuture.core.ManualLane;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CoreError;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.compose.Promise;
import org.junit.jupiter.api.Test;

/** Chains of tasks that return each other, run by hand in every order. */
class CompressedChainTest {
  private static final int LENGTH = 12;

  private final ManualLane lane = new ManualLane();

  /** Task n returns task n + 1, and the last returns the end. */
  private List<Task<Object, Object>> chain(int length, Cell<Object> end) {
    return chain(lane, length, end);
  }

  static List<Task<Object, Object>> chain(Lane lane, int length, Cell<Object> end) {
    LinkedList<Task<Object, Object>> tasks = new LinkedList<>();
    while (tasks.size() < length) {
      tasks.addFirst(new Task<>(lane, new Returning(), tasks.isEmpty() ? end : tasks.getFirst()));
      Trampoline.run(tasks.getFirst()::start);
    }
    return new ArrayList<>(tasks);
  }

  private static final class Returning implements Body<Object, Object> {
    @Override
    public Object run(ThreadState thread, Object next) {
      return next;
    }

    @Override
    @SuppressWarnings("unchecked")
    public Cell<Object> futureIn(Object result) {
      return (Cell<Object>) result;
    }
  }

  private static void runShuffled(List<Task<Object, Object>> tasks, Random random) {
    List<Task<Object, Object>> order = new ArrayList<>(tasks);
    for (int swaps = random.nextInt(tasks.size()); swaps > 0; swaps--) {
      Collections.swap(order, random.nextInt(order.size()), random.nextInt(order.size()));
    }
    order.forEach(Task::run);
  }

  @Test
  void eachTaskGetsTheFirstOutcomeAtOrAfterIt() {
    for (int seed = 0; seed < 5_000; seed++) {
      Random random = new Random(seed);
      Promise<Object> end = new Promise<>(ManualLane.ENGINE);
      List<Task<Object, Object>> tasks = chain(LENGTH, end);
      Object[] heard = new Object[LENGTH];
      Object[] expected = new Object[LENGTH];
      int[] listened = random.ints(3, 0, LENGTH).toArray();
      IntConsumer listen =
          n ->
              Trampoline.run(
                  trampoline ->
                      tasks
                          .get(n)
                          .listen(
                              Listener.of((task, same) -> heard[n] = task.outcome()), trampoline));

      listen.accept(listened[0]);
      runShuffled(tasks, random);
      listen.accept(listened[1]);
      for (int n : random.ints(random.nextInt(3), 0, LENGTH).toArray()) {
        tasks.get(n).catchUp();
        assertEquals(expected[n] == null, tasks.get(n).cancel("test"), "seed " + seed);
        fillUpTo(expected, n, tasks.get(n).outcome());
      }
      end.fulfill("value");
      fillUpTo(expected, LENGTH - 1, "value");
      listen.accept(listened[2]);

      for (int n : listened) {
        assertSame(expected[n], heard[n], "seed " + seed);
      }
      tasks.forEach(Cell::catchUp);
      assertArrayEquals(expected, tasks.stream().map(Cell::outcome).toArray(), "seed " + seed);
    }
  }

  private static void fillUpTo(Object[] outcomes, int last, Object outcome) {
    for (int n = 0; n <= last; n++) {
      outcomes[n] = outcomes[n] == null ? outcome : outcomes[n];
    }
  }

  @Test
  void theFirstTaskNeedsFewCellsThoughNeighboursFinishOutOfOrder() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      List<Task<Object, Object>> tasks = chain(600, new Promise<>(ManualLane.ENGINE));
      for (int from = 0; from < tasks.size(); from += 6) {
        runShuffled(tasks.subList(from, from + 6), random);
      }
      int needed = cellsReachedFrom(tasks.get(0));
      assertTrue(needed < 20, needed + " cells with seed " + seed);
    }
  }

  private static int cellsReachedFrom(Cell<?> start) {
    Set<Cell<?>> seen = new HashSet<>();
    Queue<Cell<?>> open = new ArrayDeque<>(List.of(start));
    for (Cell<?> cell = open.poll(); cell != null; cell = open.poll()) {
      if (seen.add(cell)) {
        Deadlocks.dependenciesAndStack(cell, open::add);
      }
    }
    return seen.size();
  }

  @Test
  void aRingIsADeadlock() {
    for (int seed = 0; seed < 2_000; seed++) {
      Random random = new Random(seed);
      List<Task<Object, Object>> tasks = chain(LENGTH, new Promise<>(ManualLane.ENGINE));
      tasks.get(LENGTH - 1).supply(tasks.get(random.nextInt(LENGTH)));
      runShuffled(tasks, random);
      for (Task<Object, Object> task : tasks) {
        task.catchUp();
        assertEquals(CoreError.Kind.DEADLOCK, ((CoreError) task.failure().read()).kind);
      }
    }
  }
}
