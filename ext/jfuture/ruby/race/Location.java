package jfuture.ruby.race;

import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Consumer;
import jfuture.core.util.Nullable;

/** What is remembered of one variable, or of one collection's contents. */
final class Location {
  /** The name of a collection's contents, which no variable can have. */
  static final String CONTENTS = "";

  final String name;

  /** Whether more than one strand has used it. */
  boolean isShared;

  private int firstUser;
  private @Nullable Access write;

  /** The last read, as long as each has come after the one before. */
  private @Nullable Access read;

  /** Otherwise, each strand's last read since the last write. */
  private @Nullable Map<Strand, Access> reads;

  Location(String name) {
    this.name = name;
  }

  boolean isContents() {
    return name.isEmpty();
  }

  /** Records a use, and hands each earlier one that it races with to the consumer. */
  void use(Access now, Consumer<Access> racing) {
    firstUser = firstUser == 0 ? now.strand().id : firstUser;
    isShared |= firstUser != now.strand().id;
    check(write, now, racing);
    if (now.way() == Access.Way.READ) {
      addRead(now);
      return;
    }
    check(read, now, racing);
    if (reads != null) {
      reads.values().forEach(earlier -> check(earlier, now, racing));
    }
    write = now;
    read = null;
    reads = null;
  }

  private void check(@Nullable Access earlier, Access now, Consumer<Access> racing) {
    if (earlier != null && earlier.racesWith(now, this)) {
      racing.accept(earlier);
    }
  }

  private void addRead(Access now) {
    Access last = read;
    if (last != null
        && !last.strand().equals(now.strand())
        && !now.strand().clock.knows(last.strand().id, last.moment())) {
      reads = reads == null ? new IdentityHashMap<>(2) : reads;
      reads.put(last.strand(), last);
    }
    read = now;
  }
}
