package jfuture.core;

/** Runs each task at once, on the thread that starts it. */
final class InlineLane extends ForeignLane {
  InlineLane(Engine engine) {
    super(engine, "inline", Runnable::run);
  }

  @Override
  void admit(Task<?, ?> task) {
    task.runUnqueued();
  }
}
