package jfuture.core.database;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.sql.Settings;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** The sharing of one connection: its levels, and the waits of its parties for each other. */
final class Loan {
  final Databases databases;
  final Level base = new Level(Level.Kind.BASE, null, Settings.NONE, null);
  final Party lender = new Party(base);
  final Roster roster = new Roster(this);
  final Turn turn;

  /** The thread that has taken the connection, once it has made a future or a transaction. */
  volatile @Nullable ThreadState lendersThread;

  /** What that thread is waiting for, while the connection may hold locks. */
  volatile @Nullable Cell<?> awaited;

  /** Whether any future has a seat. */
  volatile boolean isLent;

  volatile boolean anyAbandoned;

  private final Driver driver;
  private volatile Level top = base;
  private volatile boolean isHandedOver;

  // Both guarded by this.
  private final List<Pause> pauses = new ArrayList<>();
  private boolean isActive;

  Loan(Databases databases, Driver driver) {
    this.databases = databases;
    this.driver = driver;
    this.turn = new Turn(this, driver);
  }

  boolean isOfJob() {
    return driver.isOfJob();
  }

  Level top() {
    return top.current();
  }

  synchronized void open(Party party, Level level) {
    level.owner = party;
    level.ownersBefore = party.own;
    party.own = level;
    top = level;
    publish();
  }

  /** Closes the level, and any that are left above it. */
  synchronized void close(Level level) {
    for (Level open = top(); !level.isClosed && open.parent != null; open = top()) {
      open.isClosed = true;
      if (open.owner != null) {
        open.owner.own = open.ownersBefore;
      }
    }
    top = top();
    publish();
  }

  /** Waits until none of the wanted places before the party is due. */
  void awaitEarlier(Party party, Predicate<Place> wanted, boolean cleaningUp)
      throws InterruptedException {
    // A place may make a future just before it goes, so only a pass that finds no news counts.
    Set<Place> seen = new HashSet<>();
    for (boolean again = isLent; again; ) {
      again = false;
      List<Place> places = roster.earlier(party);
      for (int i = places.size() - 1; i >= 0; i--) {
        Place place = places.get(i);
        again |= wanted.test(place) && (await(place, cleaningUp) || seen.add(place));
      }
    }
    databases.engine.ordering.acquire(this);
  }

  /** Returns whether the place was due. */
  private boolean await(Place place, boolean cleaningUp) throws InterruptedException {
    for (boolean waited = false; ; waited = true) {
      int seen = place.changes.get();
      if (!place.isDue()) {
        return waited;
      }
      List<Cell<?>> work = Stream.<Cell<?>>ofNullable(place.work()).toList();
      Pause pause = new Pause(databases.engine, () -> place.changes.get() != seen, () -> work);
      pause.place = place;
      pause(pause, cleaningUp);
    }
  }

  void pause(Pause pause, boolean cleaningUp) throws InterruptedException {
    synchronized (this) {
      if (pause.isOver.getAsBoolean()) {
        return;
      }
      pauses.add(pause);
    }
    try {
      databases.relief.whileStalled(
          this,
          () -> {
            if (cleaningUp) {
              databases.waits.asCleanUp(pause);
              return true;
            }
            return databases.waits.settles(pause, Durations.FOREVER);
          });
    } finally {
      synchronized (this) {
        pauses.remove(pause);
      }
    }
  }

  /** Call this after each change, outside the monitor. */
  void wake() {
    List<Pause> over;
    synchronized (this) {
      over = pauses.isEmpty() ? List.of() : pausesThat(pause -> pause.isOver.getAsBoolean());
    }
    over.forEach(pause -> pause.settle(true));
  }

  synchronized List<Pause> pausesThat(Predicate<Pause> test) {
    return pauses.stream().filter(test).toList();
  }

  /** Brings up to date what other threads read without the monitor. */
  synchronized void publish() {
    isLent = !lender.isFirst();
    anyAbandoned &= isLent;
    if (isActive != (isLent || !top().equals(base))) {
      isActive = !isActive;
      databases.setActive(this, isActive);
    }
  }

  /**
   * Lets the lender go. Returns false if blocks still need the connection, the last of which then
   * gives it back.
   */
  boolean release() {
    if (!isLent || tryDismiss()) {
      return true;
    }
    driver.handOver();
    lendersThread = null;
    isHandedOver = true;
    giveBackIfDone();
    return false;
  }

  boolean isHandedOver() {
    return isHandedOver;
  }

  void giveBackIfDone() {
    if (isHandedOver && tryDismiss() && takeHandOver()) {
      driver.giveBack();
    }
  }

  private synchronized boolean takeHandOver() {
    boolean before = isHandedOver;
    isHandedOver = false;
    return before;
  }

  private boolean tryDismiss() {
    long seen;
    do {
      seen = roster.added();
      if (roster.isRunning()
          || roster.earlier(lender).stream()
              .anyMatch(place -> place instanceof Seat seat && seat.mayRunAgain())) {
        return false;
      }
    } while (!roster.tryDismissAll(seen));
    return true;
  }
}
