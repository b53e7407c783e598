package jfuture.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.Consumer;

/** A cell that is settled by running a {@link Body} on a {@link Lane}; also its own queue entry. */
public class Task<I, V> extends Follower<V> implements Runnable {
  private static final VarHandle PHASE = Fields.handle(MethodHandles.lookup(), "phase", int.class);

  /*
   * The phase says who owns the body, and is independent of the outcome: a cancelled task is
   * settled while its body still runs.
   *
   * WAITING -> QUEUED   offered to its lane, where it now holds a slot
   * QUEUED  -> RUNNING  claimed by one worker, from the queue or while waiting for it
   * RUNNING -> LEFT     the body is over; the runner frees the slot
   * QUEUED  -> LEFT     settled before it started; the settler frees the slot
   * WAITING -> LEFT     settled before it was offered
   */
  private static final int WAITING = 0;
  private static final int QUEUED = 1;
  private static final int RUNNING = 2;
  private static final int LEFT = 3;

  final Lane lane;
  private volatile int phase;
  private @Nullable Body<I, V> body;
  private @Nullable I input;

  /** The task that runs on top of this one's stack, and so must end before this one can. */
  private volatile @Nullable Task<?, ?> nested;

  public Task(Lane lane, Body<I, V> body, @Nullable I input) {
    super(lane.engine);
    this.lane = lane;
    this.body = engine.events().observe(body);
    this.input = input;
  }

  /** Starts new work, which a full or shut-down lane refuses with an exception. */
  public void submit() throws InterruptedException {
    try {
      lane.admit(this);
    } catch (Throwable refusal) {
      // Nobody will get this future, so its timers and its scope must let go of it.
      cancel("its pool refused it");
      throw refusal;
    }
  }

  /** Takes the slot that was reserved for it; false, and the slot freed, if it has settled. */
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
  final void start(Cascade cascade) {
    lane.reserve();
    startReserved(cascade);
  }

  final void startReserved(Cascade cascade) {
    if (markQueued()) {
      dispatch(cascade);
    }
  }

  /** Hands a task that is marked as queued to its lane. */
  final void dispatch(Cascade cascade) {
    try {
      lane.enqueue(this, cascade);
    } catch (Throwable refusal) {
      fail(refusal, cascade);
    }
    announceQueued();
  }

  final void announceQueued() {
    announce(this);
    Cell<?> obstacle = lane.obstacle();
    if (obstacle != null) {
      announce(obstacle);
    }
  }

  final void supply(I value) {
    input = value;
  }

  final boolean isWaiting() {
    return phase == WAITING;
  }

  final boolean isQueued() {
    return phase == QUEUED;
  }

  final boolean isRunning() {
    return phase == RUNNING;
  }

  final boolean hasLeft() {
    return phase == LEFT;
  }

  final boolean holdsSlot() {
    int now = phase;
    return now == QUEUED || now == RUNNING;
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
    Strand strand = engine.strand();
    // A same-thread executor calls this from inside a cascade, which then carries on the chain.
    Cascade borrowed = strand.interruptedCascade;
    if (borrowed != null) {
      claimAndRun(strand, borrowed);
      passOnUnwinding(strand);
      return;
    }
    Cascade cascade = new Cascade(strand.current() == null ? lane.welcome(strand) : null);
    for (Task<?, ?> task = this; task != null; task = cascade.takeSuccessor()) {
      task.claimAndRun(strand, cascade);
      passOnUnwinding(strand);
      cascade.drain();
    }
  }

  /** An executor is in between, which would take a throw for a failure of its own. */
  private void passOnUnwinding(Strand strand) {
    RuntimeException signal = strand.takeUnwinding();
    if (signal != null && strand.isBorrowed()) {
      engine.host().raiseAgain(signal);
    }
  }

  /** Runs the body on top of the caller's own work, unless someone else has claimed it. */
  final void runOn(Strand strand) {
    RuntimeException unwinding;
    strand.borrowers++;
    try {
      unwinding = runAndSettle(strand);
    } finally {
      strand.borrowers--;
    }
    if (unwinding != null) {
      throw unwinding;
    }
  }

  /** Returns what must unwind the code beneath: see {@link Strand#unwindAfterTask}. */
  final @Nullable RuntimeException runAndSettle(Strand strand) {
    Cascade cascade = new Cascade();
    claimAndRun(strand, cascade);
    RuntimeException unwinding = strand.takeUnwinding();
    cascade.drain();
    return unwinding;
  }

  /** Runs on the caller's thread, in a slot beyond the lane's limit. */
  final void runUnqueued(Strand strand) {
    lane.reserve();
    if (markQueued()) {
      runOn(strand);
    }
  }

  private void claimAndRun(Strand strand, Cascade cascade) {
    Task<?, ?> outer = strand.enter(this);
    if (!PHASE.compareAndSet(this, QUEUED, RUNNING)) {
      strand.leave(outer);
      return;
    }
    // Not before the claim: deadlock detection would see another thread's task on this stack.
    if (outer != null) {
      outer.nested = this;
      outer.announce(this);
    }
    // After the claim: a stop either sees this task on the strand, or is seen here.
    if (strand.isStopped() || engine.hasEnded()) {
      settle(Failure.cancellation(Workers.STOPPED), cascade);
    }
    Body<I, V> code = Objects.requireNonNull(body);
    boolean starts = !isDone();
    V result = null;
    Throwable error = null;
    Context outerContext = strand.swapContext(Context.EMPTY);
    try {
      if (starts) {
        result = code.run(strand, Objects.requireNonNull(input));
      }
    } catch (Throwable thrown) {
      error = thrown;
    }
    strand.swapContext(outerContext);
    strand.leave(outer);
    PHASE.setRelease(this, LEFT);
    // Before settling: a reader who sees the result must also find the slot free.
    lane.release(starts);
    input = null;
    if (error != null && strand.isUnwinding(error)) {
      // The code beneath gets it, which counts as reading it.
      settle(Failure.untracked(error), cascade);
    } else if (error != null) {
      fail(error, cascade);
    } else if (result != null) {
      deliver(code, result, cascade);
    }
    if (isDone()) {
      body = null;
    }
  }

  private void deliver(Body<I, V> code, V result, Cascade cascade) {
    Cell<V> inner = code.futureIn(result);
    if (inner == null) {
      settle(result, cascade);
    } else {
      lane.forget(this);
      follow(inner, cascade);
      Shortcut.tryAt(this, cascade);
    }
  }

  @Override
  void afterSettled(Cascade cascade) {
    // A runner still needs the body, and drops it itself.
    if (phase == LEFT || abandon()) {
      body = null;
      input = null;
      super.afterSettled(cascade);
    }
  }

  private boolean abandon() {
    if (PHASE.compareAndSet(this, WAITING, LEFT)) {
      return true;
    }
    if (withdraw()) {
      lane.entryAbandoned();
    }
    return phase == LEFT;
  }

  final @Nullable Task<?, ?> nested() {
    return nested;
  }

  final void clearNested() {
    nested = null;
  }

  @Override
  void forEachNeed(Consumer<Cell<?>> visitor) {
    super.forEachNeed(visitor);
    // A task calls what runs on top of it, and so needs it; unless it is waiting for something
    // else.
    Task<?, ?> inner = hasNeed() ? null : nested;
    if (inner != null) {
      visitor.accept(inner);
    }
    Cell<?> obstacle = isQueued() ? lane.obstacle() : null;
    if (obstacle != null) {
      visitor.accept(obstacle);
    }
  }

  /** A running body can give up a wait, or catch what it raises. */
  @Override
  final boolean settlesOnlyAfter(Cell<?> need) {
    return !isRunning() && super.settlesOnlyAfter(need);
  }

  @Override
  final String describe() {
    Body<I, V> code = body;
    String progress =
        switch (phase) {
          case WAITING -> whyWaiting();
          case QUEUED -> "still queued";
          case RUNNING -> "running";
          default -> "waiting for the future that it returned";
        };
    String source = code == null ? "" : " at " + code.source();
    return "the block" + source + " on pool " + lane.name() + " (" + progress + ")";
  }

  @Override
  final @Nullable Object originOfWork() {
    Body<I, V> code = body;
    return code == null ? null : code.origin();
  }

  /** Null if its runs are not timed. */
  final Events.@Nullable Observed<I, V> observation() {
    return body instanceof Events.Observed<I, V> observed ? observed : null;
  }

  String whyWaiting() {
    return "not started";
  }
}
