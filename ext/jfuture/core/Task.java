package jfuture.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.function.Consumer;

/** A cell that is settled by running a {@link Body} on a {@link Lane}; also its own queue entry. */
public class Task<I, V> extends Follower<V> implements Runnable, Deadlocks.OnStack {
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
  final void start(Trampoline trampoline) {
    lane.reserve();
    startReserved(trampoline);
  }

  final void startReserved(Trampoline trampoline) {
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
    ThreadState thread = engine.thread();
    // A same-thread executor calls this from inside a trampoline, which then carries on the chain.
    Trampoline borrowed = thread.pausedTrampoline;
    if (borrowed != null) {
      claimAndRun(thread, borrowed);
      passOnUnwinding(thread);
      return;
    }
    var trampoline = new WorkerTrampoline(thread.current() == null ? lane.welcome(thread) : null);
    for (Task<?, ?> task = this; task != null; task = trampoline.takeSuccessor()) {
      task.claimAndRun(thread, trampoline);
      passOnUnwinding(thread);
      trampoline.drain();
    }
  }

  /** An executor is in between, which would take a throw for a failure of its own. */
  private void passOnUnwinding(ThreadState thread) {
    RuntimeException signal = thread.takeUnwinding();
    if (signal != null && thread.isBorrowed()) {
      engine.host().raiseAgain(signal);
    }
  }

  /** Runs the body on top of the caller's own work, unless someone else has claimed it. */
  final void runOn(ThreadState thread) {
    RuntimeException unwinding;
    thread.borrowers++;
    try {
      unwinding = runAndSettle(thread);
    } finally {
      thread.borrowers--;
    }
    if (unwinding != null) {
      throw unwinding;
    }
  }

  /** Returns what must unwind the code beneath: see {@link ThreadState#unwindAfterTask}. */
  final @Nullable RuntimeException runAndSettle(ThreadState thread) {
    Trampoline trampoline = new Trampoline();
    claimAndRun(thread, trampoline);
    RuntimeException unwinding = thread.takeUnwinding();
    trampoline.drain();
    return unwinding;
  }

  /** Runs on the caller's thread, in a slot beyond the lane's limit. */
  final void runUnqueued(ThreadState thread) {
    lane.reserve();
    if (markQueued()) {
      runOn(thread);
    }
  }

  private void claimAndRun(ThreadState thread, Trampoline trampoline) {
    Task<?, ?> outer = thread.enter(this);
    if (!PHASE.compareAndSet(this, QUEUED, RUNNING)) {
      thread.leave(outer);
      return;
    }
    // Not before the claim: deadlock detection would see another thread's task on this stack.
    if (outer != null) {
      outer.nested = this;
      outer.announce(this);
    }
    // After the claim: a stop either sees this task on the thread, or is seen here.
    if (thread.isStopped() || engine.hasEnded()) {
      settle(Failure.cancellation(Workers.STOPPED), trampoline);
    }
    Body<I, V> code = Objects.requireNonNull(body);
    boolean starts = !isDone();
    V result = null;
    Throwable error = null;
    Context outerContext = thread.swapContext(Context.EMPTY);
    try {
      if (starts) {
        result = code.run(thread, Objects.requireNonNull(input));
      }
    } catch (Throwable thrown) {
      error = thrown;
    }
    thread.swapContext(outerContext);
    thread.leave(outer);
    PHASE.setRelease(this, LEFT);
    // Before settling: a reader who sees the result must also find the slot free.
    lane.release(starts);
    input = null;
    if (error != null && thread.isUnwinding(error)) {
      // The code beneath gets it, which counts as reading it.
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
      follow(inner, trampoline);
      CompressedChain.tryAt(this, trampoline);
    }
  }

  @Override
  void afterSettled(Trampoline trampoline) {
    // A runner still needs the body, and drops it itself.
    if (phase == LEFT || abandon()) {
      body = null;
      input = null;
      super.afterSettled(trampoline);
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

  @Override
  public final @Nullable Task<?, ?> nested() {
    return nested;
  }

  final void clearNested() {
    nested = null;
  }

  @Override
  void forEachDependency(Consumer<Cell<?>> visitor) {
    super.forEachDependency(visitor);
    // A task calls what runs on top of it, and so needs it; unless it is waiting for something
    // else.
    Task<?, ?> inner = hasDependency() ? null : nested;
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
  final Dependence dependence() {
    return isRunning() ? Dependence.ALL : Dependence.CHAINED;
  }

  @Override
  public final void catchUp() {
    if (dependency() instanceof CompressedChain.Link link) {
      link.bringUpToDate();
    }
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
