package jfuture.core.cell;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A snapshot of all the cells that one cell depends on, which works out which of them can still
 * settle.
 */
public final class WaitForGraph {
  private static final class Node {
    private final Cell<?> cell;
    private final List<Node> dependencies = new ArrayList<>(1);
    private final List<Node> dependents = new ArrayList<>(1);

    /**
     * How many more of this node's dependencies must be able to settle before the node itself can.
     */
    private int missing;

    private boolean canSettle;

    Node(Cell<?> cell) {
      this.cell = cell;
    }
  }

  private final IdentityHashMap<Cell<?>, Node> nodes = new IdentityHashMap<>();
  private final List<Node> order = new ArrayList<>();
  private final Node root;

  /** {@code edges} shows a pending cell's dependencies to a visitor. */
  public WaitForGraph(Cell<?> start, BiConsumer<Cell<?>, Consumer<Cell<?>>> edges) {
    root = node(start);
    for (int next = 0; next < order.size(); next++) {
      expand(order.get(next), edges);
    }
    markThoseThatCanSettle();
  }

  boolean leadsBackToStart() {
    return !root.dependents.isEmpty();
  }

  Stream<Cell<?>> cells() {
    return order.stream().map(node -> node.cell);
  }

  /**
   * The starting cell and the cells that keep it from settling, nearest first. It is empty if the
   * starting cell can settle.
   */
  public Set<Cell<?>> stuck() {
    Set<Cell<?>> stuck = new LinkedHashSet<>();
    Queue<Node> open = new ArrayDeque<>(List.of(root));
    for (Node node = open.poll(); node != null; node = open.poll()) {
      if (!node.canSettle && stuck.add(node.cell)) {
        open.addAll(node.dependencies);
      }
    }
    return stuck;
  }

  public boolean isStuck() {
    return !root.canSettle;
  }

  /**
   * The edges of the graph that lead to stuck cells. Each is a pair of the stuck cell and one that
   * depends on it.
   */
  List<List<Cell<?>>> stuckEdges() {
    return order.stream()
        .filter(node -> !node.canSettle)
        .flatMap(node -> node.dependents.stream().map(by -> List.<Cell<?>>of(node.cell, by.cell)))
        .toList();
  }

  private Node node(Cell<?> cell) {
    Node node = nodes.get(cell);
    if (node == null) {
      node = new Node(cell);
      nodes.put(cell, node);
      order.add(node);
    }
    return node;
  }

  private void expand(Node node, BiConsumer<Cell<?>, Consumer<Cell<?>>> edges) {
    if (node.cell.isDone()) {
      return;
    }
    edges.accept(node.cell, dependency -> node.dependencies.add(node(dependency)));
    node.dependencies.forEach(dependency -> dependency.dependents.add(node));
    int count = node.dependencies.size();
    node.missing = node.cell.dependence() == Dependence.ANY ? Math.min(count, 1) : count;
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
}
