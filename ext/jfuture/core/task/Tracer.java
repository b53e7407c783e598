package jfuture.core.task;

import java.util.function.Consumer;

/**
 * Hears the runs of the work that is made in one {@link Context}, and no others. Must not throw.
 */
public interface Tracer {
  /** Whether new work is still of interest. */
  boolean isOn();

  /**
   * Called on a run's thread when the run starts. {@code queuedAt} is a {@code nanoTime}. The
   * result is called on the same thread when the run ends.
   */
  Consumer<Events.State> started(String lane, String source, long queuedAt);
}
