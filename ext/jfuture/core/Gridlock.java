package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds lanes that hold each other up: every place in each is taken by a task that waits for work
 * queued on another. No future is in a cycle, yet nothing moves until one of the waiting workers
 * runs a task that a stranger needs. That is a last resort, since such a task may read the future
 * of the worker beneath it.
 */
final class Gridlock {
  private final Strand asking;
  private final Set<Lane> seen = new HashSet<>();

  /** For each lane that may be jammed, the queued tasks that each of its occupants waits for. */
  private final Map<Lane, List<List<Task<?, ?>>>> jammed = new LinkedHashMap<>();

  private Gridlock(Strand asking) {
    this.asking = asking;
  }

  /** What the strand can run to end a gridlock that holds up its goal; null if there is none. */
  static @Nullable Errand wayOut(Cell<?> goal, Strand strand) {
    Gridlock gridlock = new Gridlock(strand);
    List<Task<?, ?>> own = queuedNeeds(goal);
    gridlock.explore(own);
    gridlock.dropLanesThatCanMove();
    return gridlock.isHeldUp(own) ? gridlock.errand() : null;
  }

  private void explore(List<Task<?, ?>> own) {
    Queue<Task<?, ?>> queued = new ArrayDeque<>(own);
    for (Task<?, ?> task = queued.poll(); task != null; task = queued.poll()) {
      List<List<Task<?, ?>>> waits = seen.add(task.lane) ? waitsIn(task.lane) : List.of();
      if (!waits.isEmpty()) {
        jammed.put(task.lane, waits);
        waits.forEach(queued::addAll);
      }
    }
  }

  /** Empty if the lane has a free place, or an occupant that can go on by itself. */
  private List<List<Task<?, ?>>> waitsIn(Lane lane) {
    List<List<Task<?, ?>>> waits = new ArrayList<>();
    for (Task<?, ?> occupant : lane.occupants(asking)) {
      Set<Lane> held = new HashSet<>();
      Task<?, ?> innermost = occupant;
      for (Task<?, ?> task = occupant; task != null; task = task.nested()) {
        held.add(task.lane);
        innermost = task;
      }
      List<Task<?, ?>> needs = queuedNeeds(innermost);
      if (needs.isEmpty() || needs.stream().anyMatch(need -> held.contains(need.lane))) {
        return List.of();
      }
      waits.add(needs);
    }
    return waits;
  }

  private void dropLanesThatCanMove() {
    boolean dropped;
    do {
      dropped = jammed.values().removeIf(waits -> !waits.stream().allMatch(this::isHeldUp));
    } while (dropped);
  }

  private boolean isHeldUp(List<Task<?, ?>> needs) {
    return needs.stream().anyMatch(need -> jammed.containsKey(need.lane));
  }

  private @Nullable Errand errand() {
    return jammed.values().stream()
        .flatMap(List::stream)
        .flatMap(List::stream)
        .map(need -> Errand.of(need, asking, true))
        .filter(errand -> errand != null && jammed.containsKey(errand.entry().lane))
        .findFirst()
        .orElse(null);
  }

  /** The queued tasks that the cell depends on, each followed by its queued carriers. */
  private static List<Task<?, ?>> queuedNeeds(Cell<?> start) {
    List<Task<?, ?>> queued = new ArrayList<>();
    Set<Cell<?>> visited = new HashSet<>();
    Queue<Cell<?>> open = new ArrayDeque<>();
    Consumer<Cell<?>> visit =
        cell -> {
          if (!cell.isDone() && cell.sharesNeeds() && visited.add(cell)) {
            open.add(cell);
          }
        };
    visit.accept(start);
    for (Cell<?> cell = open.poll(); cell != null; cell = open.poll()) {
      if (cell instanceof Task<?, ?> task && task.isQueued()) {
        for (Task<?, ?> step = task; step != null; step = step.lane.queuedCarrier()) {
          queued.add(step);
        }
      }
      cell.forEachNeed(visit);
    }
    return queued;
  }
}
