package jfuture.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Lets a limited number of tasks at a time onto another lane, in order; the rest wait here with no
 * thread. What goes to that lane is a carrier, a task that runs the next ones from this queue, so
 * helping, deadlock detection and shutdown see nothing but ordinary tasks.
 */
abstract class GatedLane extends Lane {
  /** A carrier then goes to the back of its lane's queue, even if that lane shows no need. */
  private static final int MAX_BATCH = 64;

  final int limit;
  private final Lane target;
  private final Turn turn;

  // A running carrier uses these two without the lock, for which it would fight its creators.
  final Slots slots = new Slots();
  private final Entries<Task<?, ?>> waiting = new Entries<>();

  // All guarded by this, as is adding to the queue: so no task is ever left without a carrier.
  private final List<Task<?, ?>> carriers = new ArrayList<>(1);
  private final List<Task<?, ?>> spareCarriers = new ArrayList<>(0);
  private int mostCarriers;

  GatedLane(String name, Lane target, int limit) {
    super(target.engine, name);
    this.target = target;
    this.limit = limit;
    this.turn = new Turn();
  }

  /** Whether waiting for a turn can be part of a deadlock. */
  abstract Cell.Dependence dependenceOnCarriers();

  /** Whether a task that a worker waits for must still wait its turn. */
  abstract boolean keepsOrder();

  void onCarrierSent(Task<?, ?> carrier) {}

  /** The lane may have run out of work. */
  void onIdle(Cascade cascade) {}

  @Override
  public final int width() {
    return limit;
  }

  @Override
  final void reserve() {
    slots.take();
  }

  @Override
  final void release(boolean ran) {
    slots.free(ran);
    // A task that ran has a carrier, whose end is heard. A cancelled one may have outlived it.
    if (!ran) {
      Cascade.run(this::onIdle);
    }
  }

  final synchronized boolean hasNoWork() {
    return slots.inUse() == 0 && carriers.isEmpty() && spareCarriers.isEmpty();
  }

  final synchronized Managed.Stats stats(long rejected) {
    long inUse = slots.inUse();
    long active = Math.min(inUse, limit);
    return new Managed.Stats(
        carriers.size(), mostCarriers, active, inUse - active, slots.completed(), rejected);
  }

  @Override
  void enqueue(Task<?, ?> task, @Nullable Cascade cascade) {
    Task<?, ?> carrier;
    synchronized (this) {
      waiting.add(task);
      carrier = newCarrierIfAllowed();
    }
    if (carrier != null && cascade != null) {
      send(carrier, cascade);
    } else if (carrier != null) {
      Cascade.run(own -> send(carrier, own));
    }
  }

  private @Nullable Task<?, ?> newCarrierIfAllowed() {
    if (carriers.size() >= limit || !waiting.hasLive()) {
      return null;
    }
    Task<Boolean, Boolean> carrier = new Task<>(target, turn, true);
    carrier.addListener(turn);
    carriers.add(carrier);
    mostCarriers = Math.max(mostCarriers, carriers.size());
    return carrier;
  }

  private void send(Task<?, ?> carrier, Cascade cascade) {
    carrier.start(cascade);
    turn.announce(carrier);
    onCarrierSent(carrier);
    Places beneath = target.places();
    if (beneath != null) {
      beneath.changed();
    }
  }

  /** A carrier that finds every place taken leaves, so one is sent whenever a place comes free. */
  final void sendCarrierIfRoom(Cascade cascade) {
    Places places = places();
    Task<?, ?> carrier;
    synchronized (this) {
      carrier = places == null || places.hasRoom() ? newCarrierIfAllowed() : null;
    }
    if (carrier != null) {
      send(carrier, cascade);
    } else {
      onIdle(cascade);
    }
  }

  /** A spare is a carrier beyond the limit. */
  @Override
  final void startSpare(Loan loan) {
    Body.Internal<Loan, Boolean> body =
        (strand, same) -> {
          same.serve(strand);
          return true;
        };
    Task<Loan, Boolean> carrier = new Task<>(target, body, loan);
    carrier.addListener(Listener.of((same, cascade) -> spareEnded(carrier, loan, cascade)));
    synchronized (this) {
      spareCarriers.add(carrier);
    }
    Cascade.run(cascade -> send(carrier, cascade));
  }

  private void spareEnded(Task<?, ?> carrier, Loan loan, Cascade cascade) {
    synchronized (this) {
      spareCarriers.remove(carrier);
    }
    Failure refusal = carrier.failure();
    if (refusal != null) {
      refusal.read();
    }
    loan.end(refusal == null);
    sendCarrierIfRoom(cascade);
  }

  final @Nullable Task<?, ?> next() {
    return waiting.pollLive();
  }

  /** The task may be on a lane that is gated in front of this one; its carrier then comes here. */
  private @Nullable Task<?, ?> nextOnErrand(Task<?, ?> wanted, Strand strand) {
    Task<?, ?> step = wanted;
    while (step != null && !step.lane.equals(this)) {
      step = step.lane.queuedCarrier();
    }
    strand.errand = step == null || step.equals(wanted) ? null : wanted;
    if (step == null || !step.isQueued()) {
      return null;
    }
    if (keepsOrder()) {
      return next();
    }
    entryAbandoned();
    return step;
  }

  private void carrierEnded(Cell<?> carrier, Cascade cascade) {
    Failure failure = carrier.failure();
    List<Task<?, ?>> stranded = List.of();
    synchronized (this) {
      carriers.remove(carrier);
      if (failure != null && carriers.isEmpty()) {
        stranded = List.copyOf(waiting);
        waiting.clear();
      }
    }
    if (failure == null) {
      sendCarrierIfRoom(cascade);
    } else {
      strand(stranded, failure, cascade);
      onIdle(cascade);
    }
  }

  /** The target refused or cancelled the last carrier, and so all that waited for one. */
  private static void strand(List<Task<?, ?>> tasks, Failure failure, Cascade cascade) {
    Throwable refusal = failure.read();
    for (Task<?, ?> task : tasks) {
      if (failure.isCancellation()) {
        task.settle(failure, cascade);
      } else {
        task.fail(refusal, cascade);
      }
    }
  }

  final void cancelAll(String reason) {
    List<Task<?, ?>> tasks;
    synchronized (this) {
      tasks = new ArrayList<>(waiting);
      for (Task<?, ?> carrier : currentCarriers()) {
        for (Task<?, ?> task = carrier.nested(); task != null; task = task.nested()) {
          if (task.lane.equals(this)) {
            tasks.add(task);
          }
        }
      }
    }
    tasks.forEach(task -> task.cancel(reason));
  }

  @Override
  final void entryAbandoned() {
    waiting.noteAbandoned(slots.inUse());
  }

  @Override
  final Cell<?> obstacle() {
    return turn;
  }

  @Override
  final synchronized @Nullable Task<?, ?> queuedCarrier() {
    return Stream.concat(spareCarriers.stream(), carriers.stream())
        .filter(Task::isQueued)
        .findFirst()
        .orElse(null);
  }

  @Override
  final synchronized boolean carriesNext(Task<?, ?> carrier, Task<?, ?> task) {
    return carriers.contains(carrier)
        && (!keepsOrder() || (waiting.hasLive() && task.equals(waiting.peek())));
  }

  @Override
  final List<Cell<?>> blockers() {
    return List.copyOf(currentCarriers());
  }

  @Override
  final Stream<Lane> andBeneath() {
    return Stream.concat(Stream.of(this), target.andBeneath());
  }

  final synchronized List<Task<?, ?>> currentCarriers() {
    return Stream.concat(carriers.stream(), spareCarriers.stream()).toList();
  }

  /** What every waiting task needs; it never settles. Also the carriers' body and listener. */
  private final class Turn extends Cell<Boolean> implements Body.Internal<Boolean, Boolean> {
    Turn() {
      super(target.engine);
    }

    @Override
    public Boolean run(Strand strand, Boolean unused) {
      Places places = places();
      if (places == null) {
        carry(strand);
      } else {
        places.runIn(strand, () -> carry(strand));
      }
      return true;
    }

    private void carry(Strand strand) {
      Task<?, ?> wanted = strand.errand;
      // A worker that runs this while it waits must get back to its own work soon.
      int batch = strand.isNested() || wanted != null ? 1 : MAX_BATCH;
      for (Task<?, ?> task = wanted == null ? next() : nextOnErrand(wanted, strand);
          task != null;
          task = next()) {
        strand.unwindAfterTask(task.runAndSettle(strand));
        if (--batch == 0 || target.isStarved() || strand.mustLeave()) {
          break;
        }
      }
    }

    @Override
    void onSettled(Cell<?> carrier, Cascade cascade) {
      carrierEnded(carrier, cascade);
    }

    @Override
    void forEachNeed(Consumer<Cell<?>> visitor) {
      currentCarriers().forEach(visitor);
    }

    @Override
    boolean sharesNeeds() {
      return dependence() == Dependence.ALL;
    }

    @Override
    Dependence dependence() {
      return dependenceOnCarriers();
    }
  }
}
