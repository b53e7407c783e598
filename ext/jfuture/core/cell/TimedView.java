package jfuture.core.cell;

/** One consumer's view of a cell with an access timeout: the cell's outcome, or the timeout. */
final class TimedView<V> extends Follower<V> {
  TimedView(Environment environment) {
    super(environment);
  }

  static <V> Cell<V> of(Cell<V> source, Trampoline trampoline) {
    TimedView<V> view = new TimedView<>(source.environment);
    view.dependOn(source, trampoline);
    CellTimer.setOrFail(view, source.accessTimeoutNanos(), () -> view.expire(source), trampoline);
    return view;
  }

  void expire(Cell<V> source) {
    if (!source.isDone()) {
      environment.noteGivenUp(source);
      // This timeout is not reported if nothing reads it. The work goes on, and only the consumer
      // can say whether the timeout is a failure.
      settle(Failure.untracked(source.timeoutAfter(source.accessTimeoutNanos())));
    }
  }

  @Override
  public void release(Listener consumer, Trampoline trampoline) {
    super.release(consumer, trampoline);
    cancel("its consumer has gone", trampoline);
  }

  @Override
  public Dependence dependence() {
    return Dependence.TIMED;
  }
}
