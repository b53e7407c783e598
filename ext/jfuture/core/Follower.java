package jfuture.core;

import java.util.function.Consumer;

/** A cell that depends on at most one other at a time, and can take over that one's outcome. */
abstract class Follower<V> extends Cell<V> {
  private volatile @Nullable Cell<?> need;

  Follower(Engine engine) {
    super(engine);
  }

  /** Settles as {@code inner} does, holding no thread meanwhile. */
  final void follow(Cell<V> inner, Cascade cascade) {
    dependOn(inner.consume(cascade), cascade);
    if (hasListeners() || inner.equals(this)) {
      Deadlocks.failIfStuck(this, cascade);
    }
  }

  /** Listens to a consumed cell until either of the two settles. */
  final void dependOn(Cell<?> source, Cascade cascade) {
    need = source;
    source.listen(this, cascade);
    if (isDone()) {
      need = null;
      source.release(this, cascade);
    } else {
      announce(source);
    }
  }

  final @Nullable Cell<?> need() {
    return need;
  }

  final void setNeed(@Nullable Cell<?> cell) {
    need = cell;
  }

  @Override
  void afterSettled(Cascade cascade) {
    Cell<?> source = need;
    if (source != null) {
      need = null;
      source.release(this, cascade);
    }
  }

  @Override
  void forEachNeed(Consumer<Cell<?>> visitor) {
    Cell<?> source = need;
    if (source != null) {
      visitor.accept(source);
    }
  }
}
