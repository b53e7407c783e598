package jfuture.core;

/** A task that is queued when its source settles, and is given that settled source. */
public final class Callback<S, V> extends Task<Cell<S>, V> {
  private Callback(Lane lane, Body<Cell<S>, V> body) {
    super(lane, body, null);
  }

  public static <S, V> Cell<V> onComplete(Cell<S> source, Lane lane, Body<Cell<S>, V> body) {
    Callback<S, V> callback = new Callback<>(lane, body);
    Cascade cascade = new Cascade();
    callback.dependOn(source.consume(cascade), cascade);
    cascade.drain();
    return callback;
  }

  @Override
  @SuppressWarnings("unchecked") // While waiting it listens to its source and to nothing else.
  void onSettled(Cell<?> source, Cascade cascade) {
    if (!isWaiting()) {
      super.onSettled(source, cascade);
      return;
    }
    setNeed(null);
    supply((Cell<S>) source);
    start(cascade);
  }

  @Override
  String whyWaiting() {
    return "waiting for its source";
  }
}
