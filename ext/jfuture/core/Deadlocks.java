package jfuture.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.stream.Collectors;

/**
 * Finds cycles in the graph of needs. A cycle can only close when a need is added, so whoever adds
 * one publishes it first and checks afterwards: of two that race, at least one sees the other.
 *
 * <p>The graph changes during a look, which may thus join needs that never held at the same time.
 * So a cycle counts only when two looks in a row find it the same.
 */
final class Deadlocks {
  private static final int MAX_NAMED = 5;

  private final IdentityHashMap<Cell<?>, Node> nodes = new IdentityHashMap<>();
  private final List<Node> order = new ArrayList<>();

  private Deadlocks() {}

  /** Throws if the cell depends on itself, and has no other way to settle. */
  static void check(Cell<?> cell) {
    CoreError deadlock = find(cell);
    if (deadlock != null) {
      throw deadlock;
    }
  }

  static void failIfStuck(Cell<?> cell, Cascade cascade) {
    CoreError deadlock = find(cell);
    if (deadlock != null) {
      cell.fail(deadlock, cascade);
    }
  }

  private static @Nullable CoreError find(Cell<?> start) {
    List<List<Cell<?>>> before = List.of();
    for (Deadlocks look = stuck(start); look != null; look = stuck(start)) {
      List<List<Cell<?>>> needs = look.needsThatCannotBeMet();
      if (needs.equals(before)) {
        return look.error();
      }
      before = needs;
    }
    return null;
  }

  /** A look at the graph, if it shows the cell as unable to settle. */
  private static @Nullable Deadlocks stuck(Cell<?> start) {
    Deadlocks look = new Deadlocks();
    Node root = look.node(start);
    for (int next = 0; next < look.order.size(); next++) {
      look.expand(look.order.get(next));
    }
    if (root.dependents.isEmpty()) {
      return null;
    }
    look.markThoseThatCanSettle();
    if (!root.canSettle) {
      return look;
    }
    // Each way out is told to look again when it closes. One may have closed since it was seen.
    long newlyWarned = look.order.stream().filter(node -> node.cell.noteCycle()).count();
    return newlyWarned == 0 ? null : stuck(start);
  }

  /** Pairs of a cell and one that needs it. */
  private List<List<Cell<?>>> needsThatCannotBeMet() {
    return order.stream()
        .filter(node -> !node.canSettle)
        .flatMap(node -> node.dependents.stream().map(by -> List.<Cell<?>>of(node.cell, by.cell)))
        .toList();
  }

  private Node node(Cell<?> cell) {
    return nodes.computeIfAbsent(
        cell,
        unused -> {
          Node node = new Node(cell);
          order.add(node);
          return node;
        });
  }

  private void expand(Node node) {
    Cell.Dependence dependence = node.cell.dependence();
    if (dependence == Cell.Dependence.NONE || node.cell.isDone()) {
      return;
    }
    node.cell.forEachNeed(
        need -> {
          node(need).dependents.add(node);
          node.missing = dependence == Cell.Dependence.ALL ? node.missing + 1 : 1;
        });
  }

  private void markThoseThatCanSettle() {
    Queue<Node> free = new ArrayDeque<>();
    order.stream().filter(node -> node.missing == 0).forEach(free::add);
    for (Node node = free.poll(); node != null; node = free.poll()) {
      node.canSettle = true;
      for (Node dependent : node.dependents) {
        if (--dependent.missing == 0) {
          free.add(dependent);
        }
      }
    }
  }

  private CoreError error() {
    String members =
        order.stream()
            .filter(node -> !node.canSettle && node.cell instanceof Task)
            .limit(MAX_NAMED)
            .map(node -> node.cell.describe())
            .collect(Collectors.joining(", "));
    String message = "futures wait for each other in a cycle";
    return new CoreError(
        CoreError.Kind.DEADLOCK, members.isEmpty() ? message : message + ": " + members);
  }

  private static final class Node {
    private final Cell<?> cell;
    private final List<Node> dependents = new ArrayList<>(1);

    /** How many more of its needs must be able to settle before it can. */
    private int missing;

    private boolean canSettle;

    Node(Cell<?> cell) {
      this.cell = cell;
    }
  }
}
