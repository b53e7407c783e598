package jfuture.ruby.race;

import jfuture.core.util.Nullable;

/** A stretch of a strand in which its uses are judged more mildly. Phases nest. */
final class Phase {
  enum Kind {
    /** From a test that has found nothing to the write. The subject is the location, if known. */
    MEMO,

    /** A call of initialize. */
    BIRTH,

    /** The loading of a file, which Ruby makes all other threads wait for. */
    LOAD,

    /** A library's call with a block, which may hold a lock. The subject is its signal. */
    CALL
  }

  final Kind kind;
  final long step;
  final @Nullable Phase outer;
  final @Nullable Object subject;

  /** The innermost phases of two kinds, which may be this one. */
  final @Nullable Phase load;

  final @Nullable Phase call;

  private final int depth;
  boolean isOver;

  Phase(Kind kind, @Nullable Object subject, long step, @Nullable Phase outer) {
    this.kind = kind;
    this.subject = subject;
    this.step = step;
    this.outer = outer;
    this.depth = outer == null ? 1 : outer.depth + 1;
    this.load = kind == Kind.LOAD ? this : outer == null ? null : outer.load;
    this.call = kind == Kind.CALL ? this : outer == null ? null : outer.call;
  }

  int depth() {
    return depth;
  }
}
