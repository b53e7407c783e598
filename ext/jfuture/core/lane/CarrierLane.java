package jfuture.core.lane;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Listener;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Carriers;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;
import jfuture.core.util.StackHeadroom;

/**
 * A lane without threads. It sends carriers to the lane beneath it, which run its tasks in order.
 */
abstract class CarrierLane extends Lane implements Carriers {
  /**
   * The most tasks that one carrier runs. After that the next carrier queues up on the lane
   * beneath, which gives other work there a turn.
   */
  private static final int MAX_BATCH = 64;

  final int limit;
  final Lane target;
  private final QueueHead head;

  // A running carrier uses these two without the lane's lock, so that it does not compete for that
  // lock with the threads that submit.
  final Slots slots = new Slots();
  final TaskQueue<Task<?, ?>> waiting = new TaskQueue<>();

  // All guarded by this.
  private final List<Task<?, ?>> carriers = new ArrayList<>(1);
  private final List<Task<?, ?>> spareCarriers = new ArrayList<>(0);
  private int mostCarriers;

  CarrierLane(String name, Kind kind, Lane target, int limit) {
    super(target.engine, name, kind, target);
    this.target = target;
    this.limit = limit;
    this.head = new QueueHead(this);
  }

  /**
   * Whether another carrier may be made. This and {@link #onCarrierMade} are called under the
   * lane's lock.
   */
  synchronized boolean hasRoomForCarrier() {
    return carriers.size() < limit;
  }

  void onCarrierMade(Task<?, ?> carrier) {}

  void onCarrierSent(Task<?, ?> carrier) {}

  /** The carriers that a queued task has to wait for. */
  List<Task<?, ?>> carriersAhead() {
    return currentCarriers();
  }

  /** Runs a task that a carrier has taken from the queue. */
  void run(Task<?, ?> task, Task<?, ?> wanted, ThreadState thread) {
    Runner.runFor(task, wanted, thread);
  }

  /** Called whenever the lane may have run out of work. */
  void onIdle(Trampoline trampoline) {}

  @Override
  public int width() {
    return limit;
  }

  @Override
  protected final void reserve() {
    slots.take();
  }

  @Override
  public void release(boolean ran) {
    slots.free(ran);
    // After a task that has run, its carrier's end checks for idleness. A cancelled task may have
    // no carrier left to do that.
    if (!ran) {
      Trampoline.run(this::onIdle);
    }
  }

  /**
   * Whether the lane has no task and no running carrier. A carrier that is still queued does not
   * count, since it would find nothing to do.
   */
  public final synchronized boolean isIdle() {
    return slots.inUse() == 0 && currentCarriers().stream().noneMatch(Task::isRunning);
  }

  final synchronized NamedLane.Stats stats(long rejected) {
    return slots.stats(carriers.size(), mostCarriers, limit, rejected);
  }

  @Override
  protected void enqueue(Task<?, ?> task, @Nullable Trampoline trampoline) {
    Task<?, ?> carrier;
    synchronized (this) {
      // Overflow a nearly full stack now, and not after the carrier is made. A carrier that is made
      // but never sent would stop the lane for good.
      if (trampoline == null && hasRoomForCarrier()) {
        StackHeadroom.ensureForQueueing();
      }
      waiting.add(task);
      carrier = newCarrierIfAllowed();
      assert !carriers.isEmpty() || !waiting.hasLive()
          : Invariants.broken("no queued task is without a carrier");
    }
    if (carrier != null && trampoline != null) {
      send(carrier, trampoline);
    } else if (carrier != null) {
      Trampoline.run(own -> send(carrier, own));
    }
  }

  final @Nullable Task<?, ?> newCarrierIfAllowed() {
    if (!hasRoomForCarrier() || !waiting.hasLive()) {
      return null;
    }
    Task<?, ?> carrier = head.newCarrier();
    carriers.add(carrier);
    assert carriers.size() <= limit : Invariants.broken("carriers stay within the limit");
    onCarrierMade(carrier);
    mostCarriers = Math.max(mostCarriers, carriers.size());
    return carrier;
  }

  void send(Task<?, ?> carrier, Trampoline trampoline) {
    assert !Thread.holdsLock(this) : Invariants.broken("carriers are sent outside the lock");
    carrier.start(trampoline);

    onCarrierSent(carrier);
    wakeWaitersBeneath();
  }

  /**
   * Has the waiters on the lanes beneath look again. The carrier that was just queued there may
   * lead to work that one of them needs.
   */
  private void wakeWaitersBeneath() {
    if (target instanceof Lender lender) {
      lender.permits().changed();
    }
    if (target instanceof CarrierLane beneath) {
      beneath.wakeWaitersBeneath();
    }
  }

  /**
   * Sends a carrier if there is queued work and a free permit. It is called whenever a permit comes
   * free, because a carrier that finds none ends without running anything.
   */
  final void sendCarrierIfRoom(Trampoline trampoline) {
    Task<?, ?> carrier;
    synchronized (this) {
      boolean isFull =
          this instanceof Lender lane && lane.permits().inUse() >= lane.permits().limit();
      carrier = isFull ? null : newCarrierIfAllowed();
    }
    if (carrier != null) {
      send(carrier, trampoline);
    } else {
      onIdle(trampoline);
    }
  }

  /**
   * Starts a spare. This lane has no threads, so its spare is one more carrier, beyond the limit.
   */
  public final void startSpare(Lender.SpareWork work) {
    Body.Internal<Lender.SpareWork, Boolean> body =
        (thread, same) -> {
          same.serve(thread);
          return true;
        };
    Task<Lender.SpareWork, Boolean> carrier = new Task<>(target, body, work);
    carrier.addListener(Listener.of((same, trampoline) -> spareEnded(carrier, work, trampoline)));
    synchronized (this) {
      spareCarriers.add(carrier);
    }
    Trampoline.run(trampoline -> send(carrier, trampoline));
  }

  private void spareEnded(Task<?, ?> carrier, Lender.SpareWork work, Trampoline trampoline) {
    synchronized (this) {
      spareCarriers.remove(carrier);
    }
    Failure failure = carrier.failure();
    work.end(failure == null || failure.isCancellation ? null : failure.read());
    sendCarrierIfRoom(trampoline);
  }

  final void carry(ThreadState thread) {
    // Run just one task if this thread is in the middle of another, which it must get back to soon,
    // or if each start must wait its time.
    int batch = thread.isNested() || isPaced ? 1 : MAX_BATCH;
    for (Task<?, ?> task = waiting.pollLive(); task != null; task = waiting.pollLive()) {
      run(task, task, thread);
      if (--batch == 0 || target.isStarved() || thread.mustLeave()) {
        break;
      }
    }
  }

  /**
   * Runs the wanted task ahead of the queue. If that task is on a lane in front of this one, this
   * runs its carrier instead. A lane that keeps its order runs its first task.
   */
  final void carryOutOfTurn(Task<?, ?> wanted, ThreadState thread) {
    Task<?, ?> step = wanted;
    while (step != null && !step.lane.equals(this)) {
      step = Carriers.queuedFor(step.lane);
    }
    if (step == null || !step.isQueued()) {
      return;
    }
    if (!kind.keepsOrder()) {
      entryAbandoned();
    }
    Task<?, ?> next = kind.keepsOrder() ? waiting.pollLive() : step;
    if (next != null) {
      run(next, next.equals(step) ? wanted : next, thread);
    }
  }

  final void carrierEnded(Cell<?> carrier, Trampoline trampoline) {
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
      sendCarrierIfRoom(trampoline);
    } else {
      failAll(stranded, failure, trampoline);
      onIdle(trampoline);
    }
  }

  /**
   * Fails the tasks that were waiting for a carrier, after the lane beneath has refused or
   * cancelled the last one.
   */
  private static void failAll(List<Task<?, ?>> tasks, Failure failure, Trampoline trampoline) {
    Throwable refusal = failure.read();
    for (Task<?, ?> task : tasks) {
      if (failure.isCancellation) {
        task.settle(failure, trampoline);
      } else {
        task.fail(refusal, trampoline);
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
  public final void entryAbandoned() {
    waiting.noteAbandoned(slots.inUse());
  }

  @Override
  public final Stream<? extends Runnable> queued() {
    return waiting.live().limit(slots.inUse());
  }

  @Override
  public final Cell<?> head() {
    return head;
  }

  @Override
  public final synchronized @Nullable Task<?, ?> queuedCarrier() {
    return Stream.concat(spareCarriers.stream(), carriers.stream())
        .filter(Task::isQueued)
        .findFirst()
        .orElse(null);
  }

  @Override
  public final boolean isHeldUpBy(Task<?, ?> carrier) {
    return kind.keepsOrder() && carriersAhead().contains(carrier);
  }

  final synchronized List<Task<?, ?>> currentCarriers() {
    return Stream.concat(carriers.stream(), spareCarriers.stream()).toList();
  }
}
