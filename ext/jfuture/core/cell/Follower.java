package jfuture.core.cell;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import jfuture.core.util.Fields;
import jfuture.core.util.Nullable;

/** A cell that depends on at most one other at a time, and can take over that one's outcome. */
public abstract class Follower<V> extends Cell<V> {
  private static final VarHandle DEPENDENCY =
      Fields.handle(MethodHandles.lookup(), "dependency", Cell.class);

  private volatile @Nullable Cell<?> dependency;

  protected Follower(Environment environment) {
    super(environment);
  }

  /** Settles as {@code inner} does, holding no thread meanwhile. */
  protected final void follow(Cell<V> inner, Trampoline trampoline) {
    dependOn(inner.consume(trampoline), trampoline);
    if (hasListeners() || inner.equals(this)) {
      Deadlocks.failIfStuck(this, trampoline);
    }
    environment.noteNewDependency();
  }

  /**
   * Makes this cell listen to the source, until either of the two settles. The source must come
   * from {@link Cell#consume}.
   */
  protected final void dependOn(Cell<?> source, Trampoline trampoline) {
    dependency = source;
    source.listen(this, trampoline);
    if (isDone()) {
      dependency = null;
      source.release(this, trampoline);
    } else {
      announce(source);
    }
  }

  public final @Nullable Cell<?> dependency() {
    return dependency;
  }

  public final void setDependency(Cell<?> cell) {
    dependency = cell;
  }

  /**
   * Uses a cheaper write than setting a dependency does. A deadlock check that misses a new
   * dependency would miss a cycle, but one that still sees an old dependency misses nothing.
   */
  public final void clearDependency() {
    DEPENDENCY.setRelease(this, null);
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    Cell<?> source = dependency;
    if (source != null) {
      dependency = null;
      source.release(this, trampoline);
      if (wasEndedEarly() && !source.isDone()) {
        Revocable.giveUp(source, trampoline);
      }
    }
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    Cell<?> source = dependency;
    if (source != null) {
      visitor.accept(source);
    }
  }
}
