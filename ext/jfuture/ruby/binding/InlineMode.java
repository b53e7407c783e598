package jfuture.ruby.binding;

import java.util.Objects;
import java.util.function.Supplier;
import jfuture.core.task.Context;
import jfuture.core.task.Engine;
import jfuture.core.util.Nullable;

/** Whether new work runs at once on its creator: everywhere, or within one block. */
public final class InlineMode {
  /**
   * Whether Rails requires inline mode, because it allows no concurrency. Tests cannot turn that
   * off.
   */
  private volatile boolean required;

  /**
   * Not null while tests have turned inline mode on for all threads. It is a new object each time,
   * so that {@link #suspendedIn} can tell one turning on from the next.
   */
  private volatile @Nullable Object forTests;

  public void setRequired(boolean on) {
    required = on;
  }

  public void setForTests(boolean on) {
    forTests = on ? new Object() : null;
  }

  public <V> V during(Engine engine, Supplier<V> work) {
    return engine.within(outer -> outer.with(this, true), work);
  }

  /** A context in which the mode is off, until a test turns it on again. */
  public Context suspendedIn(Context context) {
    return context.with(this, Objects.requireNonNullElse(forTests, false));
  }

  public boolean isOn(Engine engine) {
    return required || isOnForTests(engine);
  }

  /** Whether it is on although no test has asked for it. */
  boolean isForced(Engine engine) {
    return required && !isOnForTests(engine);
  }

  private boolean isOnForTests(Engine engine) {
    Object local = engine.context().get(this);
    Object everywhere = forTests;
    return Boolean.TRUE.equals(local) || (everywhere != null && !everywhere.equals(local));
  }
}
