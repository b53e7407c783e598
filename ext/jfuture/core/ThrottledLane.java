package jfuture.core;

import java.util.Objects;
import java.util.concurrent.Executor;

/** Runs at most so many tasks at once on another lane. */
public final class ThrottledLane extends GatedLane implements Managed {
  /** What users hold. */
  static final class View implements Executor {
    private final ThrottledLane lane;

    private View(ThrottledLane lane) {
      this.lane = lane;
    }

    ThrottledLane lane() {
      return lane;
    }

    @Override
    public void execute(Runnable command) {
      Objects.requireNonNull(command);
      Body<Runnable, Boolean> body =
          (strand, work) -> {
            work.run();
            return true;
          };
      lane.admit(new Task<>(lane, body, command));
    }
  }

  private final View view = new View(this);
  private final Intake intake = new Intake(this);
  private final Places places =
      new Places(engine.lending(), () -> limit, () -> Cascade.run(this::sendCarrierIfRoom));
  private volatile boolean stopped;

  public ThrottledLane(String name, Lane target, int limit) {
    super(name, target, limit);
  }

  @Override
  public Executor executor() {
    return view;
  }

  @Override
  void admit(Task<?, ?> task) {
    intake.check();
    reserve();
    enqueueNew(task);
  }

  @Override
  void enqueue(Task<?, ?> task, @Nullable Cascade cascade) {
    if (!stopped) {
      super.enqueue(task, cascade);
    }
    // Also after queueing: a stop that began meanwhile may have missed this task.
    if (stopped) {
      throw intake.shutDown();
    }
  }

  @Override
  boolean keepsOrder() {
    return false;
  }

  @Override
  Places places() {
    return places;
  }

  @Override
  boolean isServedBy(Strand strand) {
    for (Task<?, ?> task = strand.root().outermost(); task != null; task = task.nested()) {
      if (task.lane.equals(this)) {
        return true;
      }
    }
    return false;
  }

  @Override
  boolean isStarved() {
    return slots.inUse() > limit;
  }

  /** Because places are lent, waiting for one is never a deadlock. */
  @Override
  Cell.Dependence dependenceOnCarriers() {
    return Cell.Dependence.NONE;
  }

  @Override
  public Intake intake() {
    return intake;
  }

  @Override
  public Stats stats() {
    return stats(intake.rejected());
  }

  @Override
  public boolean isIdle() {
    return hasNoWork();
  }

  @Override
  public void stop() {
    stopped = true;
    cancelAll(Workers.STOPPED);
    places.removeLimit();
  }
}
