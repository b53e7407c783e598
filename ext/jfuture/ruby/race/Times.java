package jfuture.ruby.race;

import java.util.function.Predicate;
import jfuture.core.util.Nullable;

/** An immutable trie from the numbers of strands to times. A node of level 0 holds the times. */
final class Times {
  private static final int BITS = 4;
  private static final int WIDTH = 1 << BITS;
  private static final long[] NO_TIMES = {};
  private static final @Nullable Times[] NO_PARTS = {};

  /** The epoch of the clock for which this node was made. Whoever knows it knows all in here. */
  record Maker(int id, long time) {}

  final Maker maker;
  private final int level;
  private final long[] times;
  private final @Nullable Times[] parts;

  private Times(Maker maker, int level) {
    this.maker = maker;
    this.level = level;
    this.times = level == 0 ? new long[WIDTH] : NO_TIMES;
    this.parts = level == 0 ? NO_PARTS : new Times[WIDTH];
  }

  static long timeOf(@Nullable Times root, int id) {
    Times node = root == null || levelFor(id) > root.level ? null : root;
    while (node != null && node.level > 0) {
      node = node.parts[slot(id, node.level)];
    }
    return node == null ? 0 : node.times[slot(id, 0)];
  }

  static @Nullable Times with(@Nullable Times root, int id, long time, Maker maker) {
    if (timeOf(root, id) >= time) {
      return root;
    }
    int level = Math.max(levelFor(id), root == null ? 0 : root.level);
    return put(root == null ? null : root.lifted(level, maker), level, id, time, maker);
  }

  private static Times put(@Nullable Times old, int level, int id, long time, Maker maker) {
    Times node = new Times(maker, level);
    if (old != null) {
      System.arraycopy(old.times, 0, node.times, 0, old.times.length);
      System.arraycopy(old.parts, 0, node.parts, 0, old.parts.length);
    }
    int slot = slot(id, level);
    if (level == 0) {
      node.times[slot] = time;
    } else {
      node.parts[slot] = put(node.parts[slot], level - 1, id, time, maker);
    }
    return node;
  }

  /** The later of each two times. The tests say whether the other side knows a node's maker. */
  static @Nullable Times union(
      @Nullable Times first,
      @Nullable Times second,
      Predicate<Maker> isKnownToFirst,
      Predicate<Maker> isKnownToSecond,
      Maker maker) {
    if (first == null || second == null || first.equals(second)) {
      return first == null ? second : first;
    }
    if (isKnownToFirst.test(second.maker)) {
      return first;
    }
    if (isKnownToSecond.test(first.maker)) {
      return second;
    }
    Times node = new Times(maker, Math.max(first.level, second.level));
    Times left = first.lifted(node.level, maker);
    Times right = second.lifted(node.level, maker);
    for (int slot = 0; slot < WIDTH; slot++) {
      if (node.level == 0) {
        node.times[slot] = Math.max(left.times[slot], right.times[slot]);
      } else {
        node.parts[slot] =
            union(left.parts[slot], right.parts[slot], isKnownToFirst, isKnownToSecond, maker);
      }
    }
    return node;
  }

  private Times lifted(int wanted, Maker lifter) {
    if (level == wanted) {
      return this;
    }
    Times above = new Times(lifter, level + 1);
    above.parts[0] = this;
    return above.lifted(wanted, lifter);
  }

  private static int levelFor(int id) {
    return (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(id | 1)) / BITS;
  }

  private static int slot(int id, int level) {
    return (id >>> (level * BITS)) & (WIDTH - 1);
  }
}
