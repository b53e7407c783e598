package jfuture.core.task;

/** The slot of one item of a map or a stream. */
public interface BatchSlot {
  /** One of the lane's ordinary slots. */
  BatchSlot SHARED = () -> {};

  /**
   * Call this once, when the item has settled or will not be made after all. It ends only the
   * batch's claim, and the slot itself is freed like any other.
   */
  void end();
}
