package jfuture.core.waiting;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.permit.Permits;
import jfuture.core.task.Host;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;

/** The permits of one waiting worker: it gives them up, asks for spares, and takes them back. */
final class PermitLender {
  /** The lanes in which it has a permit, in the order in which it takes them back. */
  final List<Permits> held;

  /** The lanes that keep their order, and whose queues wait for this waiter. */
  final List<Lane> heldUp;

  final DependencyTracker dependencies;
  final Cell<?> goal;
  final SpareScheduler scheduler;
  final ThreadState root;

  private final Host.Parking parking;

  /**
   * The waiter's requests for spares. There is one for each lane, and more only when its backers
   * have further permits to lend.
   */
  final List<SpareRequest> requests = new CopyOnWriteArrayList<>();

  private boolean lent;
  private @Nullable Throwable interrupt;

  PermitLender(Waits waits, Cell<?> goal, ThreadState thread, Host.Parking parking) {
    this.goal = goal;
    this.root = thread.root();
    this.scheduler = waits.scheduler;

    this.parking = parking;
    this.heldUp = thread.lanesHeldUp();
    this.held = root.permits.toList();
    this.dependencies = new DependencyTracker(goal, this::looksAfterItself);
  }

  /**
   * Whether the waiter can stop watching this task's dependencies. It can if the task runs on the
   * waiter's spare and holds all of the same permits, because the task then lends them itself. That
   * keeps the cost of a chain of spares linear.
   */
  private boolean looksAfterItself(Task<?, ?> task) {
    return task.isRunning()
        && heldUp.isEmpty()
        && requests.stream().anyMatch(request -> request.isRunning(task))
        && lendersFrom(task.lane).map(Lender::permits).toList().containsAll(held);
  }

  /** Gives up the permits, if it has not yet, and starts the spares that are due. */
  void lend() {
    if (!lent) {

      lent = true;

      scheduler.beginWait(this);
      root.permits.lendAll();
    }
    List<SpareRequest> granted;
    do {
      List<Lane> queues = dependencies.queued.lanes();
      queues.forEach(queue -> lendersFrom(queue).forEach(this::askFor));
      granted = scheduler.file(this, queues);
      granted.forEach(SpareRequest::start);
      // Repeat after a grant. The waiter's backers may have more permits to lend, and each needs a
      // request of its own.
    } while (!granted.isEmpty() && !heldUp.isEmpty());
  }

  private static Stream<Lender> lendersFrom(Lane lane) {
    return lane.andBeneath().filter(Lender.class::isInstance).map(Lender.class::cast);
  }

  private void askFor(Lender lane) {
    for (SpareRequest request : requests) {
      if (request.permits.equals(lane.permits()) && (heldUp.isEmpty() || !request.hasSpare())) {
        return;
      }
    }
    requests.add(new SpareRequest(this, lane));
  }

  /** Waits for a permit in each lane. An interrupt is put off until then, and thrown here. */
  void takeBack() throws InterruptedException {
    if (!lent) {
      return;
    }
    lent = false;
    scheduler.endWait(this);
    root.permits.takeBack(held, this::parkThroughInterrupts);
    Throwable thrown = interrupt;
    interrupt = null;
    if (thrown instanceof InterruptedException checked) {
      throw checked;
    } else if (thrown instanceof Error error) {
      throw error;
    } else if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  private void parkThroughInterrupts() {
    try {
      parking.park(Durations.FOREVER);
    } catch (InterruptedException | RuntimeException | Error thrown) {
      interrupt = thrown;
    }
  }
}
