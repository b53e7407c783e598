package jfuture.ruby.race;

import jfuture.core.util.Nullable;

/**
 * All that comes before some point of a program. It knows its owner up to {@code time}, the others
 * up to their {@code times}, and everybody up to {@code floor}.
 *
 * <p>An owner is a strand or a signal, and its clocks only grow. Each new one has a later time than
 * any before it. So whoever knows a clock's owner up to its time knows all that is in that clock,
 * except perhaps for its floor.
 */
record Clock(int owner, long time, @Nullable Times times, long floor) {
  static final Clock EMPTY = upTo(0);

  static Clock upTo(long floor) {
    return new Clock(0, 0, null, floor);
  }

  boolean knows(int id, long moment) {
    return moment <= floor || (id == owner && moment <= time) || moment <= Times.timeOf(times, id);
  }

  private boolean knows(Times.Maker maker) {
    return knows(maker.id(), maker.time());
  }

  /** This clock, with all that the strand has done up to now. */
  Clock advanced(int id, long now) {
    return new Clock(id, now, withOwner(times, new Times.Maker(id, now)), floor);
  }

  /** Both clocks together, for that owner. */
  Clock joined(Clock other, int id, long now) {
    long higher = Math.max(floor, other.floor);
    if (knows(other.owner, other.time)) {
      return withFloor(higher);
    }
    if (other.knows(owner, time)) {
      return other.withFloor(higher);
    }
    var maker = new Times.Maker(id, now);
    Times both = Times.union(times, other.times, this::knows, other::knows, maker);
    return new Clock(id, now, other.withOwner(withOwner(both, maker), maker), higher);
  }

  private Clock withFloor(long higher) {
    return higher == floor ? this : new Clock(owner, time, times, higher);
  }

  private @Nullable Times withOwner(@Nullable Times others, Times.Maker maker) {
    return owner == maker.id() ? others : Times.with(others, owner, time, maker);
  }
}
