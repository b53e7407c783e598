package jfuture.core.task;

/** The slot of one item of a map or a stream. */
public interface BatchSlot {
  /** One of the lane's ordinary slots. */
  BatchSlot SHARED = () -> {};

  /** Call once, when the item has settled or will not be made. The slot itself is freed as any. */
  void end();
}
