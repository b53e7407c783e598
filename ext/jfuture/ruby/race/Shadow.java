package jfuture.ruby.race;

import java.util.HashMap;
import java.util.Map;
import jfuture.core.util.Nullable;

/** What is remembered of one object, or of one call's local variables. It must not refer to it. */
final class Shadow {
  /** The call of the object's initialize, if that was seen. */
  @Nullable Phase birth;

  private final int finder;
  private final long foundAt;

  // Most objects have only one location.
  private @Nullable Location first;
  private @Nullable Map<String, Location> others;

  Shadow(Strand finder) {
    this.finder = finder.id;
    this.foundAt = finder.step();
  }

  Location location(String name) {
    if (first == null) {
      first = new Location(name);
    }
    if (first.name.equals(name)) {
      return first;
    }
    others = others == null ? new HashMap<>() : others;
    return others.computeIfAbsent(name, Location::new);
  }

  /** Whether the strand is still constructing the object, so that no other can have it. */
  boolean isUnbornTo(Strand strand) {
    return birth != null && !birth.isOver && finder == strand.id && strand.isAloneSince(birth.step);
  }

  /** How a write to the location counts, given what the strand is in the middle of. */
  Access.Way wayOfWrite(Strand strand, Location location) {
    boolean isNew = false;
    for (Phase open = strand.phase; open != null; open = open.outer) {
      if (location.equals(open.subject)) {
        return Access.Way.MEMO;
      }
      isNew |= isNewSince(open.step, strand);
    }
    for (Strand.Held held = strand.held; held != null; held = held.outer()) {
      isNew |= !held.givesOrder() && isNewSince(held.step(), strand);
    }
    return isNew ? Access.Way.SET_UP : Access.Way.WRITE;
  }

  private boolean isNewSince(long step, Strand strand) {
    return finder == strand.id && foundAt > step && strand.isAloneSince(step);
  }
}
