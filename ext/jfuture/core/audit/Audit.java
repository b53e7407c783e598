package jfuture.core.audit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.compose.Periodic;
import jfuture.core.task.Auditor;
import jfuture.core.task.Body;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;

/** Collects the futures that are made in one context, and theirs, so that a test can check them. */
public final class Audit implements Auditor {
  private static final String ENDED = "its strict test has ended";

  private final Entries entries;
  private final boolean periodic;
  private volatile @Nullable Cell<?> awaited;

  public Audit() {
    this(new Entries(), false);
  }

  private Audit(Entries entries, boolean periodic) {
    this.entries = entries;
    this.periodic = periodic;
  }

  @Override
  public void note(Cell<?> future) {
    if (future instanceof Periodic<?, ?> job) {
      job.beforeEachRun(run -> entries.add(new Entry(run, Entry.Role.RUN_OF_JOB, true)));
    }
    entries.add(new Entry(future, Entry.Role.WORK, periodic));
  }

  @Override
  public void excuse(Cell<?> future) {
    entries.add(new Entry(future, Entry.Role.EXCUSED, periodic));
  }

  @Override
  public void noteToken(Cell<?> token, Cell<?> future) {
    TokenEffect effect = new TokenEffect(token);
    if (future.addListener(effect)) {
      note(effect);
    }
  }

  @Override
  public Auditor forPeriodicWork() {
    return new Audit(entries, true);
  }

  @Override
  public <I, V> Body<I, V> around(Body<I, V> body) {
    return new AuditedBody<>(body, this);
  }

  /**
   * Waits for the work to finish, and ends the periodic jobs. Returns the oldest future whose
   * failure nothing has read. A second call considers only the failures since the first.
   */
  public Optional<Cell<?>> conclude(Waits waits, Predicate<Throwable> comesOfCancellation)
      throws InterruptedException {
    // The periodic jobs keep running during this wait, because other work may depend on them.
    awaitRest(waits, false);
    List<Entry> failed = new ArrayList<>(entries.takeFailed());
    boolean endedJobs = false;
    do {
      endedJobs |= endJobs();
      awaitRest(waits, true);
    } while (!jobs().isEmpty());
    for (Entry entry : entries.takeFailed()) {
      Failure failure = Objects.requireNonNull(entry.cell().failure());
      if (endedJobs && comesOfCancellation.test(failure.peek())) {
        // The audit caused this failure itself, by cancelling a job that a callback then read. It
        // is not the test's mistake.
        failure.read();
      } else {
        failed.add(entry);
      }
    }
    return oldestNeglected(failed);
  }

  /** What {@link #conclude} is waiting for, if anything. Any thread may ask. */
  public Optional<Cell<?>> awaited() {
    return Optional.ofNullable(awaited);
  }

  /** Ends the periodic jobs without waiting for them, and stops collecting futures. */
  public void close() {
    endJobs();
    entries.close();
  }

  private static Optional<Cell<?>> oldestNeglected(List<Entry> failed) {
    Set<@Nullable Failure> excused = new HashSet<>();
    for (Entry entry : failed) {
      if (entry.role() == Entry.Role.EXCUSED) {
        excused.add(entry.cell().failure());
      }
    }
    return failed.stream()
        .filter(Entry::isNeglected)
        .<Cell<?>>map(Entry::cell)
        .filter(cell -> !excused.contains(cell.failure()))
        .findFirst();
  }

  private List<Periodic<?, ?>> jobs() {
    List<Periodic<?, ?>> jobs = new ArrayList<>();
    for (Entry entry : entries.all()) {
      if (entry.role() == Entry.Role.WORK
          && entry.cell() instanceof Periodic<?, ?> job
          && !job.isDone()) {
        jobs.add(job);
      }
    }
    return jobs;
  }

  private boolean endJobs() {
    List<Periodic<?, ?>> jobs = jobs();
    Trampoline.run(trampoline -> jobs.forEach(job -> job.end(ENDED, trampoline)));
    return !jobs.isEmpty();
  }

  /**
   * Waits until no work is under way. That is known only after a whole pass over the futures in
   * which none was active, none settled and none was added.
   */
  private void awaitRest(Waits waits, boolean withPeriodic) throws InterruptedException {
    boolean atRest = false;
    while (!atRest) {
      long added = entries.added(withPeriodic);
      Activity look = new Activity();
      atRest = true;
      for (Cell<?> cell : pending(withPeriodic)) {
        if (look.findBeneath(cell) != null) {
          atRest = false;
          awaitRestOf(cell, waits);
        }
      }
      atRest &= !look.isStale() && added == entries.added(withPeriodic);
    }
  }

  private List<Cell<?>> pending(boolean withPeriodic) {
    return entries.all().stream()
        .filter(entry -> entry.role() != Entry.Role.EXCUSED && (withPeriodic || !entry.periodic()))
        .<Cell<?>>map(Entry::cell)
        .filter(cell -> !cell.isDone())
        .toList();
  }

  /**
   * Waits until no work is under way for this cell. Waiting for the cell itself could hang, because
   * it may come to depend on a promise that nobody answers.
   */
  private void awaitRestOf(Cell<?> cell, Waits waits) throws InterruptedException {
    for (Cell<?> active = activeBeneath(cell); active != null; active = activeBeneath(cell)) {
      Change change = new Change(active);
      awaited = active;
      try {
        // Check again after adding the listener, so that a change in between is not missed.
        if (active.addListener(change) && active.equals(activeBeneath(cell))) {
          waits.settles(change, Durations.FOREVER);
        }
      } finally {
        active.removeListener(change);
        awaited = null;
      }
    }
  }

  private static @Nullable Cell<?> activeBeneath(Cell<?> cell) {
    return new Activity().findBeneath(cell);
  }
}
