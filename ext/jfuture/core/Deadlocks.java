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
 */
final class Deadlocks {
  private static final int MAX_NAMED = 5;

  private final IdentityHashMap<Cell<?>, Node> nodes = new IdentityHashMap<>();
  private final List<Node> order = new ArrayList<>();

  private Deadlocks() {}

  /** Throws if the cell depends on itself, and has no other way to settle. */
  static void check(Cell<?> cell) {
    CoreError deadlock = new Deadlocks().find(cell);
    if (deadlock != null) {
      throw deadlock;
    }
  }

  static void failIfStuck(Cell<?> cell, Cascade cascade) {
    CoreError deadlock = new Deadlocks().find(cell);
    if (deadlock != null) {
      cell.fail(deadlock, cascade);
    }
  }

  private @Nullable CoreError find(Cell<?> start) {
    Node root = node(start);
    for (int next = 0; next < order.size(); next++) {
      expand(order.get(next));
    }
    if (root.dependents.isEmpty()) {
      return null;
    }
    markThoseThatCanSettle();
    if (!root.canSettle) {
      return error();
    }
    // Each way out is told to look again when it closes. One may have closed since it was seen.
    long newlyWarned = order.stream().filter(node -> node.cell.noteCycle()).count();
    return newlyWarned == 0 ? null : new Deadlocks().find(start);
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
