package jfuture.core.lane;

import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Runner;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/** An actor's lane. Its calls run in order, never one inside another, so it lends no permit. */
public final class Mailbox<V> extends CarrierLane {
  public final Cell<V> termination;
  final Links links = new Links(this);

  private final int size;
  private volatile V state;
  private volatile @Nullable Failure death;

  /**
   * The body that will make a fresh state before the next call, or null. The failing call sets it,
   * and that call's carrier clears it.
   */
  private volatile @Nullable Body<Boolean, V> restart;

  // Both guarded by this.
  private boolean stopped;
  private boolean ended;

  /**
   * The mailbox takes {@code size} calls besides the running one. Its termination settles with the
   * last state.
   */
  public Mailbox(Lane target, int size, V state) {
    super(target.name, Kind.SERIAL, target, 1);
    this.size = size;
    this.state = state;
    this.termination =
        new Cell<>(engine) {
          @Override
          public void forEachDependency(Consumer<Cell<?>> visitor) {
            currentCarriers().forEach(visitor);
          }

          @Override
          public boolean isDormant() {
            return !isStopping() && restart == null;
          }

          @Override
          public String describe() {
            return "an actor's termination";
          }
        };
  }

  public V state() {
    return state;
  }

  private synchronized boolean isStopping() {
    return stopped;
  }

  /** Refuses further calls, and terminates once the accepted ones are over. */
  public void stop() {
    engine.ordering.release(termination);
    synchronized (this) {
      stopped = true;
    }
    Trampoline.run(this::onIdle);
  }

  /** Kills it, and all that are linked to it. False if it was killed or had terminated before. */
  public boolean kill(Throwable error) {
    engine.ordering.release(termination);
    Failure failure = Failure.tracked(engine, error, null);
    boolean killed = Links.kill(this, failure);
    if (!killed) {
      failure.read();
    }
    return killed;
  }

  public void link(Mailbox<?> other) {
    links.join(other.links);
  }

  /**
   * Marks the actor as killed, so that no further call is accepted or started. Returns false if it
   * had already ended.
   */
  synchronized boolean markKilled(Failure failure) {
    if (isOver()) {
      return false;
    }
    stopped = true;
    death = failure;
    return true;
  }

  synchronized boolean isOver() {
    return ended || death != null;
  }

  @Nullable
  Failure death() {
    return death;
  }

  /**
   * Fails the queued calls of a killed actor. It takes them from the queue as a carrier would, so
   * that no call is both failed and run.
   */
  void failWaitingCalls(Trampoline trampoline) {
    Failure failure = death;
    if (failure != null) {
      for (Task<?, ?> call = waiting.pollLive(); call != null; call = waiting.pollLive()) {
        call.settle(failure, trampoline);
      }
      onIdle(trampoline);
    }
  }

  /** Asks for a restart as soon as the running call has settled. Only that call may ask. */
  void restartAfterCall(Body<Boolean, V> fresh) {
    restart = fresh;
  }

  @Override
  protected void admit(Task<?, ?> task) {
    synchronized (this) {
      if (stopped) {
        throw new RejectedExecutionException(
            death != null ? "the actor was killed" : "the actor is stopped");
      }
      // Allow one slot for the running call, and one more during a restart, so that the restart
      // does not take a caller's place.
      if (!slots.tryTake(size + (restart == null ? 1L : 2L))) {
        throw new RejectedExecutionException(
            "the actor's mailbox is full (mailbox_size: " + size + ")");
      }
    }
    enqueueNew(task);
    // A kill that began meanwhile may have missed this call.
    if (death != null) {
      Trampoline.run(this::failWaitingCalls);
    }
  }

  @Override
  void run(Task<?, ?> call, Task<?, ?> wanted, ThreadState thread) {
    Failure failure = death;
    if (failure != null) {
      call.settle(failure);
      return;
    }
    assert currentCarriers().size() <= 1 : Invariants.broken("an actor runs one call at a time");
    inOrder(call, () -> super.run(call, wanted, thread));
    Body<Boolean, V> fresh = restart;
    if (fresh != null && death == null) {
      renewState(fresh, thread);
    }
  }

  private void inOrder(Task<?, ?> task, Runnable run) {
    engine.ordering.pass(this, task);
    run.run();
    engine.ordering.pass(task, this);
  }

  /**
   * Makes the fresh state. It runs as a task of its own, so that it sees neither the failed call's
   * context nor its cancellation.
   */
  private void renewState(Body<Boolean, V> fresh, ThreadState thread) {
    Task<Boolean, V> task = new Task<>(this, fresh, true);
    inOrder(task, () -> Runner.runNext(task, thread));
    Failure failure = task.failure();
    // Kill the actor before clearing the restart. Otherwise a strict test could see the termination
    // as dormant in between, and stop waiting.
    if (failure != null) {
      Links.kill(this, failure);
    } else {
      state = Objects.requireNonNull(task.value());
    }
    restart = null;
    termination.announce(termination);
  }

  @Override
  void onCarrierSent(Task<?, ?> carrier) {
    termination.announce(carrier);
  }

  @Override
  void onIdle(Trampoline trampoline) {
    synchronized (this) {
      if (ended || !stopped || !isIdle()) {
        return;
      }
      ended = true;
    }
    Failure failure = death;
    if (failure == null) {
      links.dropAll();
    }
    engine.ordering.pass(this, termination);
    termination.settle(failure != null ? failure : state, trampoline);
  }
}
