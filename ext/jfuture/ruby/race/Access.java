package jfuture.ruby.race;

import jfuture.core.util.Nullable;

/**
 * One use of a {@link Location}. Its strand and its moment are FastTrack's epoch, and the rest says
 * which unordered uses are no race all the same.
 */
record Access(
    Strand strand,
    long moment,
    String place,
    Way way,
    @Nullable Phase phase,
    Strand.@Nullable Held held) {
  enum Way {
    READ,
    WRITE,

    /** The write that ends a memo. */
    MEMO,

    /**
     * A write to an object that seems to be new, in a memo, a constructor or a library's lock.
     * Another strand can only have got that object afterwards, in a way that is not watched.
     */
    SET_UP
  }

  boolean racesWith(Access later, Location location) {
    return !strand.equals(later.strand)
        && !later.strand.clock.knows(strand.id, moment)
        && !isExcusedBy(later)
        && !later.isExcusedBy(this)
        && !Strand.Held.overlap(held, later.held)
        && !sharesPhaseWith(later, location);
  }

  private boolean isExcusedBy(Access other) {
    if (other.way != Way.READ) {
      return way == Way.MEMO && other.way == Way.MEMO;
    }
    return way == Way.MEMO || way == Way.SET_UP || isForSharedMemo();
  }

  /** A strand that has found a memo may read what was written on the way to it. */
  private boolean isForSharedMemo() {
    for (Phase open = phase; open != null; open = open.outer) {
      if (open.subject instanceof Location memo && memo.isShared) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether both compute one memo, as two blocks may when neither has found it, or both are in
   * calls of one library's object. A Hash is many memos, so it does not count.
   */
  private boolean sharesPhaseWith(Access other, Location location) {
    for (Phase mine = phase; mine != null; mine = mine.outer) {
      boolean counts =
          mine.subject != null
              && !(mine.subject instanceof Location memo
                  && (memo.isContents() || memo.equals(location)));
      for (Phase theirs = other.phase; counts && theirs != null; theirs = theirs.outer) {
        if (mine.subject == theirs.subject) {
          return true;
        }
      }
    }
    return false;
  }
}
