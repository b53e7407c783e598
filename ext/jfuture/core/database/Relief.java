package jfuture.core.database;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import jfuture.core.cell.Cell;
import jfuture.core.permit.Permits;
import jfuture.core.task.Engine;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.Lane;
import jfuture.core.task.Lender;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.OutOfTurnRun;

/**
 * Keeps a full lane from deadlocking with the database. A worker that is in a statement, or queues
 * for a connection's turn, may be waiting for a lock of another transaction, which in turn waits
 * for a block in that worker's queue. So while a lane has such a worker, each other transaction may
 * run one block there beyond the lane's limit, if it has none running.
 *
 * <p>The worker does not lend its own permit, because it could not wait to get that back: it may
 * hold a lock by then that the other block wants.
 */
final class Relief {
  /** One worker's time in a statement or in a queue. */
  private static final class Stall {
    private final Loan loan;
    private final List<Permits> permits;
    private final @Nullable Task<?, ?> outermost;

    Stall(Loan loan, ThreadState root) {
      this.loan = loan;
      this.permits = root.permits.toList();
      this.outermost = root.outermost();
    }

    boolean holdsUpQueue() {
      for (Task<?, ?> task = outermost; task != null; task = task.nested()) {
        if (task.lane.andBeneath().anyMatch(this::holdsUp)) {
          return true;
        }
      }
      return false;
    }

    boolean holdsUp(Lane lane) {
      return lane instanceof Lender lender
          && permits.contains(lender.permits())
          && lender.needsSpare();
    }
  }

  private record Post(Loan loan, Permits permits) {}

  private final Engine engine;
  private final Set<Loan> active;
  private final Set<Stall> stalls = ConcurrentHashMap.newKeySet();
  private final Set<Post> manned = ConcurrentHashMap.newKeySet();

  /** One thread at a time reviews, until it has answered all these requests. */
  private final AtomicInteger requests = new AtomicInteger();

  Relief(Engine engine, Set<Loan> active) {
    this.engine = engine;
    this.active = active;
  }

  <V> V whileStalled(Loan loan, Blocking<V> work) throws InterruptedException {
    ThreadState root = engine.thread().root();
    if (root.permits.isEmpty() || loan.isOfJob()) {
      return work.run();
    }
    Stall stall = new Stall(loan, root);
    try {
      stalls.add(stall);
      review();
      return work.run();
    } finally {
      stalls.remove(stall);
    }
  }

  /** Call this when a task has been queued, or a loan may need more than before. */
  void review() {
    if (!stalls.isEmpty()
        && active.stream().anyMatch(this::mayBeHeldUp)
        && requests.getAndIncrement() == 0) {
      engine.timers.relay(this::answerRequests, noThread -> requests.set(0));
    }
  }

  private boolean mayBeHeldUp(Loan loan) {
    return (loan.isLent || loan.awaited != null)
        && !loan.isOfJob()
        && stalls.stream().anyMatch(stall -> !stall.loan.equals(loan) && stall.holdsUpQueue());
  }

  private void answerRequests() {
    int seen = requests.get();
    while (seen > 0) {
      active.stream().filter(this::mayBeHeldUp).forEach(this::relieve);
      seen = requests.addAndGet(-seen);
    }
  }

  private void relieve(Loan loan) {
    for (Cell<?> cell : Databases.beneath(needs(loan), any -> true)) {
      OutOfTurnRun run =
          cell instanceof Task<?, ?> task && task.isQueued()
              ? OutOfTurnRun.of(task, lane -> isHeldUp(lane, loan))
              : null;
      if (run != null) {
        send(run, loan);
      }
    }
  }

  /** A lane that keeps its order cannot be skipped, so work gets past that only by its carrier. */
  private boolean isHeldUp(Lane lane, Loan loan) {
    return lane instanceof Lender lender
        && lane.andBeneath().allMatch(Lender.class::isInstance)
        && stalls.stream()
            .anyMatch(
                stall -> !stall.loan.equals(loan) && lane.andBeneath().anyMatch(stall::holdsUp))
        && !manned.contains(new Post(loan, lender.permits()))
        && !loan.roster.isRunningIn(lender.permits());
  }

  private static List<Cell<?>> needs(Loan loan) {
    List<Cell<?>> needs = new ArrayList<>();
    Cell<?> awaited = loan.awaited;
    if (awaited != null) {
      needs.add(awaited);
    }
    loan.roster.seatsIn(loan.base, loan.lender).forEach(seat -> needs.add(seat.future));
    return needs;
  }

  private void send(OutOfTurnRun run, Loan loan) {
    List<Lender> lanes = run.entry().lane.andBeneath().map(Lender.class::cast).toList();
    Post post = new Post(loan, lanes.get(0).permits());
    manned.add(post);
    Lender.SpareWork work =
        new Lender.SpareWork() {
          @Override
          public void serve(ThreadState thread) {
            // A carrier runs what is first in its queue, which may be another transaction's.
            if (!run.entry().equals(run.wanted())) {
              manned.remove(post);
            }
            runInExtras(lanes, run, thread);
          }

          /** A refusal fails the block, because its transaction might otherwise hang. */
          @Override
          public void end(@Nullable Throwable refusal) {
            if (refusal != null && run.wanted().abandon()) {
              run.wanted().fail(refusal);
            }
            manned.remove(post);
            review();
          }
        };
    try {
      lanes.get(lanes.size() - 1).startSpare(work);
    } catch (RuntimeException | Error noThread) {
      work.end(noThread);
    }
  }

  private static void runInExtras(List<Lender> lanes, OutOfTurnRun run, ThreadState thread) {
    if (lanes.isEmpty()) {
      run.run(thread);
    } else {
      List<Lender> above = lanes.subList(0, lanes.size() - 1);
      thread.permits.runInExtra(
          lanes.get(above.size()).permits(), () -> runInExtras(above, run, thread));
    }
  }
}
