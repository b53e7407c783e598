package jfuture.core.cell;

import jfuture.core.util.Nullable;

/** A cell that some code has to settle through a promise or a channel. */
public interface Answerable {
  /** The scope in which that promise or channel was made, if any. */
  @Nullable
  Object birthplace();
}
