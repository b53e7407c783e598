package jfuture.core.task;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.Consumer;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Deadlocks;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Follower;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Fields;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;
import jfuture.core.util.Text;

/** A cell that is settled by running a {@link Body} on a {@link Lane}; also its own queue entry. */
public class Task<I, V> extends Follower<V> implements Runnable, Deadlocks.OnStack {
  private static final VarHandle PHASE = Fields.handle(MethodHandles.lookup(), "phase", int.class);

  /*
   * The phase says who owns the body, and is independent of the outcome: a cancelled task is
   * settled while its body still runs.
   *
   * WAITING -> QUEUED   offered to its lane, where it now holds a slot
   * QUEUED  -> RUNNING  claimed by one worker, from the queue, or by a spare
   * RUNNING -> LEFT     the body is over; the runner frees the slot
   * QUEUED  -> LEFT     settled before it started; the settler frees the slot
   * WAITING -> LEFT     settled before it was offered
   */
  private static final int WAITING = 0;
  private static final int QUEUED = 1;
  private static final int RUNNING = 2;
  private static final int LEFT = 3;

  public final Lane lane;
  private volatile int phase;
  private @Nullable Body<I, V> body;
  private @Nullable I input;

  /** The task that runs on top of this one's stack, and so must end before this one can. */
  volatile @Nullable Task<?, ?> nested;

  public Task(Lane lane, Body<I, V> body, @Nullable I input) {
    super(lane.engine);
    this.lane = lane;
    this.body = lane.engine.events.observe(body);
    this.input = input;
  }

  /** Starts new work, which a full or shut-down lane refuses with an exception. */
  public final void submit() throws InterruptedException {
    submitFor(this);
  }

  /** Submits the first step of a future. Under the fail policy, a refusal fails that future. */
  public void submitFor(Cell<?> future) throws InterruptedException {
    try {
      lane.admit(this);
    } catch (Lane.FailFuture full) {
      future.fail(Objects.requireNonNull(full.getCause()));
    } catch (Throwable refusal) {
      // The caller gets an error and not this future. Cancel it, so that its timers and its scope
      // let go of it.
      cancel("its pool refused it");
      throw refusal;
    }
  }

  /**
   * Marks the task as queued, in the slot that was reserved for it. If the task has already
   * settled, this frees the slot and returns false.
   */
  final boolean markQueued() {
    Events.Observed<I, V> observed = observation();
    if (observed != null) {
      observed.markQueued();
    }
    if (PHASE.compareAndSet(this, WAITING, QUEUED)) {
      return true;
    }
    lane.release(false);
    return false;
  }

  /** Starts work that was accepted earlier. A refusal fails this task and nothing else. */
  public final void start(Trampoline trampoline) {
    lane.reserve();
    startReserved(trampoline);
  }

  public final void startReserved(Trampoline trampoline) {
    if (markQueued()) {
      dispatch(trampoline);
    }
  }

  /** Hands a task that is marked as queued to its lane. */
  final void dispatch(Trampoline trampoline) {
    try {
      lane.enqueue(this, trampoline);
    } catch (Throwable refusal) {
      fail(refusal, trampoline);
    }
    lane.engine.announceQueued(this);
  }

  /**
   * Dispatches the task from another thread. The timers' thread uses this, because it must not call
   * a user's executor or thread factory.
   */
  public final void dispatchFromRelay() {
    lane.engine.timers.relay(() -> Trampoline.run(this::dispatch));
  }

  protected final void supply(I value) {
    input = value;
  }

  final boolean reportsItsStart() {
    Body<I, V> code = body;
    return code != null && code.reportsItsStart();
  }

  public final boolean isWaiting() {
    return phase == WAITING;
  }

  public final boolean isQueued() {
    return phase == QUEUED;
  }

  public final boolean isRunning() {
    return phase == RUNNING;
  }

  public final boolean isQueuedOrRunning() {
    return isQueued() || isRunning();
  }

  public final boolean hasLeft() {
    return phase == LEFT;
  }

  /** Takes back a task that its lane refused; false if a worker has it already. */
  final boolean withdraw() {
    if (!PHASE.compareAndSet(this, QUEUED, LEFT)) {
      return false;
    }
    lane.release(false);
    return true;
  }

  @Override
  public final void run() {
    Runner.runAsWorker(this);
  }

  /** Called when this task, which is then a carrier, is run in order to get another going. */
  protected void onClaimedFor(Task<?, ?> wanted) {}

  final void execute(ThreadState thread, Task<?, ?> wanted, Trampoline trampoline) {
    assert thread.equals(lane.engine.thread())
        : Invariants.broken("only a thread changes its own state");
    Task<?, ?> outer = thread.enter(this);
    if (!claim(outer, wanted)) {
      thread.leave(outer);
      return;
    }
    // Check after the claim. If the pool is stopped meanwhile, either the stop sees this task on
    // its thread, or this check sees the stop.
    if ((thread.home != null && thread.home.isStopped()) || lane.engine.hasEnded()) {
      cancel(Lane.STOPPED, trampoline);
    }
    assert !lane.engine.timers.isCurrentThread()
        : Invariants.broken("the timers' thread runs no block");
    Body<I, V> code = Objects.requireNonNull(body);
    boolean starts = !isDone();
    V result = null;
    Throwable error = null;
    Context outerContext = thread.swapContext(Context.EMPTY);
    try {
      result = starts ? code.run(thread, Objects.requireNonNull(input)) : null;
    } catch (Throwable thrown) {
      error = thrown;
    }
    thread.swapContext(outerContext);
    thread.leave(outer);
    freeSlot(starts);
    publish(thread, code, result, error, trampoline);
  }

  /** Claims the task. Returns false if another thread has claimed it, or it has settled. */
  private boolean claim(@Nullable Task<?, ?> outer, Task<?, ?> wanted) {
    if (!PHASE.compareAndSet(this, QUEUED, RUNNING)) {
      return false;
    }
    // Link it to the outer task only after the claim. Otherwise deadlock detection could see a task
    // on this stack that another thread is running.
    if (outer != null) {
      outer.nested = this;
      outer.announce(this);
    }
    if (!equals(wanted)) {
      onClaimedFor(wanted);
    }
    return true;
  }

  /** Comes before settling, so that a reader who has the result also finds room in the pool. */
  private void freeSlot(boolean ran) {
    assert phase == RUNNING : Invariants.broken("only the claimer ends a run");
    PHASE.setRelease(this, LEFT);
    lane.release(ran);
    input = null;
  }

  private void publish(
      ThreadState thread,
      Body<I, V> code,
      @Nullable V result,
      @Nullable Throwable error,
      Trampoline trampoline) {
    assert hasLeft() : Invariants.broken("a task frees its slot before it settles");
    if (error != null && error.equals(thread.caller.unwinding())) {
      // The code beneath the task gets this error too, so it must not be reported as unread.
      settle(Failure.untracked(error), trampoline);
    } else if (error != null) {
      fail(error, trampoline);
    } else if (result != null) {
      deliver(code, result, trampoline);
    }
    if (isDone()) {
      body = null;
    }
  }

  private void deliver(Body<I, V> code, V result, Trampoline trampoline) {
    Cell<V> inner = code.futureIn(result);
    if (inner == null) {
      settle(result, trampoline);
    } else {
      lane.forget(this);
      environment.heldEnds.catchUp(this);
      follow(inner, trampoline);
      CompressedChain.tryAt(this, trampoline);
      code.onFollowing(trampoline);
    }
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    if (phase != LEFT) {
      abandon();
    }
    // If the body is still running, its thread needs these fields, and clears them itself.
    if (phase == LEFT) {
      body = null;
      input = null;
      super.afterSettled(trampoline);
    }
  }

  /**
   * Makes sure that the body never starts, and returns false if it has started already. The caller
   * must then settle the task.
   */
  public final boolean abandon() {
    if (PHASE.compareAndSet(this, WAITING, LEFT)) {
      return true;
    }
    boolean wasQueued = withdraw();
    if (wasQueued) {
      lane.entryAbandoned();
    }
    return wasQueued;
  }

  @Override
  public final @Nullable Task<?, ?> nested() {
    return nested;
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    super.forEachDependency(visitor);
    // A task depends on the one that runs on top of its stack, as on a method that it has called.
    // That is not so if it is waiting for something else.
    Task<?, ?> inner = dependency() != null ? null : nested;
    if (inner != null) {
      visitor.accept(inner);
    }
    if (isQueued() && lane instanceof Carriers carriers) {
      visitor.accept(carriers.head());
    }
  }

  @Override
  public final void catchUp() {
    if (dependency() instanceof CompressedChain.Link link) {
      link.bringUpToDate();
    }
  }

  @Override
  public final String describe() {
    Body<I, V> code = body;
    String progress =
        switch (phase) {
          case WAITING -> whyWaiting();
          case QUEUED -> "still queued";
          case RUNNING -> "running";
          default -> "waiting for the future that it returned";
        };
    String source = code == null ? "" : " at " + Text.printable(code.source());
    return "the block" + source + " on pool " + lane.label + " (" + progress + ")";
  }

  /**
   * The body, for any thread to look at. It is null once the body has ended and the task has
   * settled.
   */
  public final @Nullable Body<I, V> body() {
    return body;
  }

  @Override
  protected final @Nullable Object originOfWork() {
    Body<I, V> code = body;
    return code == null ? null : code.origin();
  }

  /** Null if its runs are not timed. */
  final Events.@Nullable Observed<I, V> observation() {
    return body instanceof Events.Observed<I, V> observed ? observed : null;
  }

  protected String whyWaiting() {
    return "not started";
  }
}
