package jfuture.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;

/** A cell that depends on at most one other at a time, and can take over that one's outcome. */
abstract class Follower<V> extends Cell<V> {
  private static final VarHandle NEED = Fields.handle(MethodHandles.lookup(), "need", Cell.class);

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

  @Override
  public final void catchUp() {
    if (need instanceof Shortcut.Stop stop) {
      stop.bringUpToDate();
    }
  }

  final boolean hasNeed() {
    return need != null;
  }

  @Override
  boolean settlesOnlyAfter(Cell<?> other) {
    return other.equals(need);
  }

  final void setNeed(Cell<?> cell) {
    need = cell;
  }

  /** Cheaper than setting one: only a need that is missed, not one that lingers, hides a cycle. */
  final void clearNeed() {
    NEED.setRelease(this, null);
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
