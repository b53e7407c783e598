package jfuture.core.compose;

import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import jfuture.core.cell.Cell;
import jfuture.core.cell.CellTimer;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.lane.Admission;
import jfuture.core.lane.ForeignLane;
import jfuture.core.lane.InlineLane;
import jfuture.core.lane.NamedLane;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Durations;
import jfuture.core.util.Invariants;
import jfuture.core.util.Nullable;

/**
 * Runs a body at a fixed rate until this is cancelled, or its lane is shut down. It has either a
 * timer or a run, never both, so runs cannot overlap or pile up.
 */
public final class Periodic<I, V> extends Cell<V> {
  private static final String SHUT_DOWN = "its pool was shut down";

  /** {@code runDeadlineNanos} limits each run, and is {@code FOREVER} if there is no limit. */
  public record Schedule(long intervalNanos, long delayNanos, long runDeadlineNanos) {}

  private record Plan<I, V>(Body<I, V> body, I input) {}

  private final Lane lane;
  private final long intervalNanos;
  private final long delayNanos;
  private final long runDeadlineNanos;
  private final long firstTick;
  private volatile @Nullable Plan<I, V> plan;
  private volatile @Nullable Task<I, V> run;
  private volatile @Nullable TimedRun<I, V> timedRun;
  private volatile boolean sparesRun;
  private volatile @Nullable Consumer<Cell<?>> runListener;

  public Periodic(Lane lane, Body<I, V> body, I input, Schedule schedule) {
    super(lane.engine);
    this.lane = lane;
    this.plan = new Plan<>(body, input);
    this.intervalNanos = schedule.intervalNanos();
    this.delayNanos = schedule.delayNanos();
    this.runDeadlineNanos = schedule.runDeadlineNanos();
    this.firstTick = environment.timers.now() + delayNanos;
  }

  private Stream<Admission> admissions() {
    return lane.andBeneath()
        .filter(NamedLane.class::isInstance)
        .map(named -> ((NamedLane) named).admission());
  }

  /** Throws if the lane is shut down. Its runs count as accepted, so a full queue refuses none. */
  public void submit() {
    try {
      admissions().forEach(Admission::refuseIfClosing);
    } catch (RejectedExecutionException refusal) {
      // The caller gets an error and not this future. Cancel it, so that its token and its scope
      // let go of it.
      cancel(SHUT_DOWN);
      throw refusal;
    }
    admissions()
        .forEach(
            admission ->
                EarlyEnd.whileBothPending(
                    admission.closing, this, (same, trampoline) -> end(SHUT_DOWN, trampoline)));
    Trampoline.run(
        trampoline -> {
          if (delayNanos == 0 || isInline()) {
            startRun(trampoline);
          } else {
            tickAfter(delayNanos, trampoline);
          }
        });
  }

  /** The action gets each run before it starts. Call before {@link #submit}. */
  public void beforeEachRun(Consumer<Cell<?>> action) {
    runListener = action;
  }

  /** In inline mode, which is for tests, a job runs once and never waits. */
  private boolean isInline() {
    return lane instanceof InlineLane;
  }

  private void tickAfter(long nanos, Trampoline trampoline) {
    CellTimer.setOrFail(this, nanos, this::tick, trampoline);
  }

  private void tick() {
    // Start no run during an exit or a shutdown. Jobs that keep a pool busy would stop it from
    // draining, and the shutdown is about to end this job anyway.
    if (!lane.engine.isExiting()
        && admissions().noneMatch(admission -> admission.closing.isDone())) {
      Trampoline.run(this::startRun);
    }
  }

  private void startRun(Trampoline trampoline) {
    Plan<I, V> current = plan;
    if (current == null) {
      return;
    }
    assert run == null : Invariants.broken("a job's runs never overlap");
    TimedRun<I, V> timed =
        runDeadlineNanos == Durations.FOREVER
            ? null
            : new TimedRun<>(current.body(), runDeadlineNanos);
    timedRun = timed;
    Task<I, V> next = new Task<>(lane, timed == null ? current.body() : timed, current.input());
    environment.ordering.pass(this, next);
    next.addListener(this);
    Consumer<Cell<?>> listener = runListener;
    if (listener != null) {
      listener.accept(next);
    }
    run = next;
    // Check after storing the run. If the job is cancelled meanwhile, either the cancellation sees
    // the run, or this check sees the cancellation.
    if (isDone()) {
      afterSettled(trampoline);
      return;
    }
    announce(next);
    next.start(trampoline);
  }

  @Override
  protected void onSettled(Cell<?> source, Trampoline trampoline) {
    run = null;
    // Wake the workers that wait for this job. They can no longer count on the run to end their
    // wait.
    announce(this);
    Plan<I, V> current = plan;
    Failure failure = source.failure();
    if (current == null) {
      return;
    }
    if (failure != null && !failure.isCancellation) {
      // Report before setting the next timer. A slow handler then makes the job skip ticks, and
      // reports cannot pile up.
      UsersCode.call(
          lane.engine,
          trampoline,
          () -> {
            report(failure.read(), current.body().origin());
            Trampoline.run(this::goOnAfterRun);
          });
    } else {
      goOnAfterRun(trampoline);
    }
  }

  private void goOnAfterRun(Trampoline trampoline) {
    TimedRun<I, V> timed = timedRun;
    if (timed == null) {
      goOn(trampoline);
    } else {
      timed.afterLeaving(this::goOn, trampoline);
    }
  }

  private void report(Throwable error, @Nullable Object origin) {
    if (!(error instanceof RejectedExecutionException && isForeignLaneShutDown())) {
      lane.engine.host.reportUnhandled(error, origin);
    }
  }

  private void goOn(Trampoline trampoline) {
    if (isForeignLaneShutDown()) {
      cancel(SHUT_DOWN, trampoline);
    } else if (!isInline() && !lane.engine.isExiting()) {
      long sinceFirst = environment.timers.now() - firstTick;
      tickAfter(intervalNanos - Math.floorMod(sinceFirst, intervalNanos), trampoline);
    }
  }

  /** A foreign executor tells nobody when it is shut down, so the job asks it after each run. */
  private boolean isForeignLaneShutDown() {
    return lane.andBeneath()
        .anyMatch(beneath -> beneath instanceof ForeignLane foreign && foreign.isShutDown());
  }

  /** Cancels the job, but lets a run that has begun finish, as other work does. */
  public void end(String reason, Trampoline trampoline) {
    sparesRun = true;
    cancel(reason, trampoline);
  }

  /** A job never settles by itself, however many runs it has. */
  @Override
  public boolean isDormant() {
    return true;
  }

  @Override
  protected void afterSettled(Trampoline trampoline) {
    plan = null;
    timedRun = null;
    Task<I, V> last = run;
    run = null;
    if (last != null && (!sparesRun || last.abandon())) {
      last.cancel("its periodic job has ended", trampoline);
    }
  }

  @Override
  public void forEachDependency(Consumer<Cell<?>> visitor) {
    Task<I, V> current = run;
    if (current != null) {
      visitor.accept(current);
    }
  }

  @Override
  public String describe() {
    Plan<I, V> current = plan;
    String source = current == null ? "" : " at " + current.body().source();
    return "the periodic job" + source + " on pool " + lane.label;
  }
}
