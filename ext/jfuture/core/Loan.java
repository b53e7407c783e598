package jfuture.core;

import java.util.List;

/** One waiter's standing request for a place in one lane, and the run of a spare in that place. */
final class Loan {
  /** IDLE -> PROMISED -> RUNNING -> IDLE, or PROMISED -> REFUSED -> IDLE if no spare starts. */
  enum Stage {
    IDLE,
    PROMISED,
    RUNNING,
    REFUSED
  }

  final Places places;

  // Both written under Lending's lock.
  volatile Stage stage = Stage.IDLE;
  volatile boolean filed;

  private final Lender waiter;
  private final Lane lane;
  private volatile @Nullable Task<?, ?> running;

  Loan(Lender waiter, Lane lane, Places places) {
    this.waiter = waiter;
    this.lane = lane;
    this.places = places;
  }

  List<Places> askersPlaces() {
    return waiter.held;
  }

  boolean isOwn() {
    return waiter.held.contains(places);
  }

  boolean isRunning(Task<?, ?> task) {
    return task.equals(running);
  }

  void wakeWaiter() {
    waiter.needs.wake();
  }

  /** What a spare would run now; null if the waiter needs nothing that is starving here. */
  @Nullable
  Errand errand() {
    return filed && (places.lacksSpares || lane.isStarved()) ? waiter.needs.errandOn(places) : null;
  }

  void start() {
    try {
      lane.startSpare(this);
    } catch (Throwable noThread) {
      end(false);
    }
  }

  /** Runs on the spare. A loan to a stranger ends the standstill, and so is good for one task. */
  void serve(Strand strand) {
    places.lacksSpares = false;
    Errand errand = next();
    while (errand != null
        && run(errand, strand)
        && isOwn()
        && !strand.isBorrowed()
        && !strand.mustLeave()) {
      errand = next();
      if (errand != null
          && errand.wanted().equals(waiter.needs.certain())
          && errand.runsOnlyWanted()) {
        // The waiter may want to run that itself.
        return;
      }
    }
  }

  private @Nullable Errand next() {
    // A race may have been decided since the waiter last looked.
    waiter.needs.refresh();
    return errand();
  }

  private boolean run(Errand errand, Strand strand) {
    return places.runIn(
        strand,
        () -> {
          if (stage == Stage.PROMISED) {
            lane.engine.lending().advance(this, Stage.RUNNING);
          }
          running = errand.wanted();
          errand.run(strand);
          running = null;
        });
  }

  /** Called once for each {@link #start}. */
  void end(boolean served) {
    lane.engine.lending().advance(this, served ? Stage.IDLE : Stage.REFUSED);
    if (!served) {
      waiter.noteRefusal();
    }
  }

  void retryIfRefused() {
    if (stage == Stage.REFUSED) {
      lane.engine.lending().advance(this, Stage.IDLE);
    }
  }
}
