package jfuture.core.task;

import java.util.function.Consumer;

/**
 * Hears the runs of the work that is made in one {@link Context}, and no others. Must not throw.
 */
public interface Tracer {
  /** Whether new work is still of interest. */
  boolean isOn();

  /** Called on the run's thread, as the result is when the run ends. Takes a {@code nanoTime}. */
  Consumer<Events.State> started(String lane, String source, long queuedAt);
}
