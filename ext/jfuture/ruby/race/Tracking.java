package jfuture.ruby.race;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.cell.Cell;
import jfuture.core.util.Nullable;
import jfuture.core.util.Ordering;
import jfuture.ruby.support.WeakTable;

/**
 * All that is remembered of one request or test. It sleeps, and looks at no variable, until the
 * first block is made. A null strand stands for code that is not a part of it.
 */
final class Tracking {
  final Detector detector;
  final Strand root;

  /** Whether the root has ended. Blocks that it has left may still run. */
  volatile boolean hasEnded;

  /** How many strict tests are under way in it. */
  final AtomicInteger tests = new AtomicInteger();

  private volatile boolean isAwake;
  private volatile boolean isOpen = true;

  // All guarded by this.
  private final Set<Set<String>> knownPairs = new HashSet<>();
  private final List<Race> unlogged = new ArrayList<>(0);
  private final List<Race> unraised = new ArrayList<>(0);
  private WeakTable<Shadow> shadows = new WeakTable<>();
  private Signals signals = new Signals();
  private long time;
  private int ids;

  Tracking(Detector detector, String label) {
    this.detector = detector;
    this.root = new Strand(this, ++ids, label, Clock.EMPTY);
  }

  boolean isOpen() {
    return isOpen;
  }

  boolean isAwake() {
    return isAwake;
  }

  synchronized void wake(Strand waker) {
    if (isOpen && !isAwake) {
      waker.hasSlept = false;
      isAwake = true;
      Probes.AWAKE.incrementAndGet();
    }
  }

  synchronized void close() {
    if (isAwake) {
      Probes.AWAKE.decrementAndGet();
    }
    isOpen = false;
    isAwake = false;
    shadows = new WeakTable<>();
    signals = new Signals();
    root.forget();
  }

  synchronized void use(Strand strand, Object holder, Use use) {
    catchUp(strand);
    Phase phase = strand.phase;
    if (phase != null && phase.load != null && strand.isAloneSince(phase.load.step)) {
      return;
    }
    Shadow shadow = shadowOf(holder, strand);
    if (shadow.isUnbornTo(strand)) {
      return;
    }
    Location location = shadow.location(use.name());
    Access.Way way = use.isWrite() ? shadow.wayOfWrite(strand, location) : Access.Way.READ;
    var now =
        new Access(
            strand,
            time + 1,
            use.place(),
            use.isMemo() ? Access.Way.MEMO : way,
            phase,
            strand.held);
    location.use(now, earlier -> note(earlier, now, holder, use));
    strand.lastRead = use.isWrite() ? null : location;
  }

  synchronized void noteBirth(Strand strand, Object newborn) {
    Shadow shadow = shadowOf(newborn, strand);
    if (!shadow.isUnbornTo(strand)) {
      shadow.birth = strand.phase;
    }
  }

  private Shadow shadowOf(Object holder, Strand strand) {
    Shadow shadow = shadows.get(holder);
    if (shadow == null) {
      shadow = new Shadow(strand);
      shadows.put(holder, shadow);
    }
    return shadow;
  }

  private void note(Access earlier, Access later, Object holder, Use use) {
    if (knownPairs.add(Race.pairOf(earlier, later))) {
      Race race = Race.of(earlier, later, holder, use);
      unlogged.add(race);
      unraised.add(race);
    }
  }

  synchronized List<Race> takeUnlogged() {
    return take(unlogged);
  }

  /** A pair of lines that races again after this is a new race. */
  synchronized List<Race> takeUnraised() {
    knownPairs.clear();
    return take(unraised);
  }

  private static List<Race> take(List<Race> races) {
    List<Race> taken = List.copyOf(races);
    races.clear();
    return taken;
  }

  /** What the strand has done and learned so far, for a strand that it makes. */
  synchronized Clock fork(Strand strand) {
    strand.noteFork();
    return publish(strand);
  }

  /** A block also comes after whatever has let its task start. */
  synchronized Strand start(String label, Clock origin, Object task) {
    Strand strand = new Strand(this, ++ids, label, origin);
    learn(strand, signals.of(task).clock);
    return strand;
  }

  synchronized void end(Strand strand, Object task) {
    release(strand, task);
    strand.forget();
  }

  /** A Thread tells nobody of its end, so its last clock is taken by whoever notices that. */
  synchronized void join(Strand strand, Strand ended) {
    learn(strand, publish(ended));
  }

  synchronized void release(@Nullable Strand strand, Object thing) {
    releaseTo(strand, strand == null ? signals.find(thing) : signals.of(thing));
  }

  synchronized void acquire(Strand strand, Object thing) {
    learn(strand, clockOf(thing));
  }

  /** The strand calls a library's object, which may pass an order on in either direction. */
  synchronized Object meet(Strand strand, Object thing) {
    Object signal = thing == Ordering.UNKNOWN ? thing : signals.of(thing);
    if (signal instanceof Signals.Signal own) {
      releaseTo(strand, own);
    }
    strand.owed = signal;
    return signal;
  }

  synchronized void backdate(Object cell, Object signal) {
    signals.of(cell).clock = signals.of(signal).clock;
  }

  synchronized void pass(Object from, Object to) {
    Signals.Signal source = signals.find(from);
    if (source != null) {
      add(source.clock, signals.of(to));
    } else if (isOpaque(from)) {
      releaseTo(null, signals.find(to));
    }
  }

  synchronized void send(@Nullable Strand strand, Object queue, Object message) {
    Signals.Signal line = strand == null ? signals.find(queue) : signals.of(queue);
    if (line != null) {
      releaseTo(strand, strand == null ? line.findMessage(message) : line.message(message));
    }
  }

  /** Once a queue has taken more than it holds, each send has needed a receiver to make room. */
  synchronized void sent(
      @Nullable Strand strand, Object queue, int capacity, @Nullable Object cell) {
    if (isFor(strand, cell) && ++signals.of(queue).sent > capacity) {
      deliver(signals.of(queue).clock, strand, cell);
    }
  }

  /** {@code mayBeForeign} says that a message of unknown origin may bring any order with it. */
  synchronized void received(
      @Nullable Strand strand,
      Object queue,
      Object message,
      @Nullable Object cell,
      boolean mayBeForeign) {
    if (!isFor(strand, cell)) {
      return;
    }
    Signals.Signal signal = signals.of(queue).findMessage(message);
    if (signal != null || mayBeForeign) {
      deliver(signal != null ? signal.clock : Clock.upTo(++time), strand, cell);
    }
  }

  synchronized List<Cell<?>> pendingCells() {
    return signals.pendingCells();
  }

  private boolean isFor(@Nullable Strand strand, @Nullable Object cell) {
    return cell == null ? strand != null : signals.find(cell) != null;
  }

  private void deliver(Clock clock, @Nullable Strand strand, @Nullable Object cell) {
    if (cell != null) {
      add(clock, signals.of(cell));
    } else if (strand != null) {
      learn(strand, clock);
    }
  }

  /** A cell that was made elsewhere may have been settled by anyone, after anything. */
  private static boolean isOpaque(Object thing) {
    return thing == Ordering.UNKNOWN || thing instanceof Cell<?>;
  }

  private Clock clockOf(Object thing) {
    if (thing == Ordering.UNKNOWN) {
      return Clock.upTo(++time);
    }
    if (isOpaque(thing) && signals.find(thing) == null) {
      add(Clock.upTo(++time), signals.of(thing));
    }
    return signals.of(thing).clock;
  }

  private void releaseTo(@Nullable Strand strand, Signals.@Nullable Signal signal) {
    if (signal != null) {
      add(strand == null ? Clock.upTo(++time) : publish(strand), signal);
    }
  }

  private void add(Clock clock, Signals.Signal signal) {
    if (signal.id == 0 && !clock.knows(signal.clock.owner(), signal.clock.time())) {
      signal.id = ++ids;
    }
    signal.clock = signal.clock.joined(clock, signal.id, ++time);
  }

  private Clock publish(Strand strand) {
    catchUp(strand);
    strand.clock = strand.clock.advanced(strand.id, ++time);
    return strand.clock;
  }

  private void learn(Strand strand, Clock clock) {
    strand.clock = strand.clock.joined(clock, strand.id, ++time);
  }

  private void catchUp(Strand strand) {
    Phase call = strand.phase == null ? null : strand.phase.call;
    if (strand.hasSlept && isAwake) {
      strand.hasSlept = false;
      strand.owed = Ordering.UNKNOWN;
    }
    if (strand.owed != null) {
      learn(strand, clockOf(strand.owed));
      strand.owed = null;
    }
    if (call != null && call.subject != null) {
      learn(strand, clockOf(call.subject));
    }
  }
}
