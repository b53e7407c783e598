package jfuture.core.database;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Dependence;
import jfuture.core.lock.Reservations;
import jfuture.core.sql.Settings;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.task.Engine;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;

/** The way in: what making a future, running a block and waiting mean to one runtime's links. */
public final class Databases implements Engine.Onlooker {
  final Engine engine;
  final Waits waits;
  final Relief relief;

  /** The loans that have a seat or an open level. */
  private final Set<Loan> active = ConcurrentHashMap.newKeySet();

  private final Claims none = new Claims();

  public Databases(Engine engine, Waits waits) {
    this.engine = engine;
    this.waits = waits;
    this.relief = new Relief(engine, active);
  }

  void setActive(Loan loan, boolean isActive) {
    if (isActive) {
      active.add(loan);
    } else {
      active.remove(loan);
    }
  }

  /** What a future gets from the calling thread, which holds those connections. */
  public Context.@Nullable Loans claim(List<Link> held, boolean detached) {
    ThreadState root = engine.thread().root();
    Run run = Run.of(root);
    if (held.isEmpty() && (run == null || run.claims.all.isEmpty())) {
      return null;
    }
    Claims claims = new Claims();
    if (run != null) {
      run.parties.keySet().forEach(link -> claims.add(link.claim(root, detached)));
    }
    for (Link link : held) {
      if (run == null || !run.parties.containsKey(link)) {
        claims.add(link.claim(root, detached));
      }
    }
    if (run != null) {
      run.claims.all.forEach(
          claim -> claims.add(new Claims.Claim(claim.pool, claim.settings, claim.obstacle)));
    }
    return claims;
  }

  /** Whether the running block's settings may differ from those of the connections beneath it. */
  public boolean differsFrom(List<Link> held) {
    Run run = Objects.requireNonNull(Run.of(engine.thread().root()));
    List<Claims.Claim> unmatched = new ArrayList<>(run.claims.all);
    for (Link link : held) {
      Claims.Claim claim = run.claims.on(link.driver.pool());
      Settings beneath = link.loan.lender.settings;
      if (claim != null && claim.settings.equals(beneath) && !link.isInUse()) {
        unmatched.removeIf(
            other -> other.equals(claim) && other.obstacle.equals(Session.Cause.NONE));
      } else if (!beneath.isEmpty()) {
        return true;
      }
    }
    return unmatched.stream().anyMatch(Claims.Claim::hasSettings);
  }

  /** Runs the calling thread's block. The work is told which connections that shares. */
  public <V> V runBlock(Function<Collection<Link>, V> work) throws InterruptedException {
    ThreadState thread = engine.thread();
    ThreadState root = thread.root();
    Task<?, ?> task = Objects.requireNonNull(thread.current());
    Body<?, ?> body = task.body();
    Run run = new Run(body != null && body.loans() instanceof Claims claims ? claims : none);
    Run outer = Run.of(root);
    if (thread.caller.isPresent()) {
      // The code beneath cannot go on before this block has ended, so it waits for it.
      involving(root).forEach(loan -> admit(loan, task, root));
    }
    try {
      run.takeSeats(task, root);
      root.databaseRun = run;
      return work.apply(run.parties.keySet());
    } finally {
      try {
        for (Link host : run.hosts) {
          host.endGuestVisit(run, root);
        }
      } finally {
        root.databaseRun = outer;
        run.leaveSeats();
        if (!run.parties.isEmpty()) {
          relief.review();
        }
      }
    }
  }

  /** The transaction that the calling thread is in. Of several databases' it takes any one. */
  public @Nullable Reservations transactionOf(ThreadState root) {
    for (Loan loan : active.isEmpty() ? List.<Loan>of() : involving(root)) {
      synchronized (loan) {
        Level level = loan.isOfJob() ? null : partyIn(loan, root).level().outermost();
        if (level != null && level.thread != null) {
          if (level.reservations == null) {
            level.reservations = new Reservations(level.thread, level.hasBlock);
          }
          return level.reservations;
        }
      }
    }
    return null;
  }

  @Override
  public boolean attend(Cell<?> cell, Blocking<Boolean> wait) throws InterruptedException {
    if (active.isEmpty()) {
      return wait.run();
    }
    ThreadState thread = engine.thread();
    boolean settled = false;
    try {
      settled = attendIn(involving(thread.root()), cell, thread.root(), wait);
      return settled;
    } finally {
      Task<?, ?> reader = thread.running();
      boolean isFuture = !(cell instanceof Pause) && cell.dependence() != Dependence.LOCK;
      if (!settled && isFuture && (reader == null || !reader.isDone())) {
        onGivenUp(cell);
      }
    }
  }

  private boolean attendIn(List<Loan> loans, Cell<?> cell, ThreadState root, Blocking<Boolean> wait)
      throws InterruptedException {
    if (loans.isEmpty()) {
      return wait.run();
    }
    Loan loan = loans.get(0);
    Blocking<Boolean> inner = () -> attendIn(loans.subList(1, loans.size()), cell, root, wait);
    Party party = partyIn(loan, root);
    admit(loan, cell, root);
    if (!party.equals(loan.lender)) {
      return loan.turn.without(party, root, inner);
    }
    loan.awaited = cell;
    try {
      relief.review();
      return loan.turn.without(party, root, inner);
    } finally {
      loan.awaited = null;
    }
  }

  private static void admit(Loan loan, Cell<?> awaited, ThreadState root) {
    if (loan.isLent && loan.top().hasPassedOver && !(awaited instanceof Pause)) {
      loan.roster.admit(beneath(List.of(awaited), any -> true), partyIn(loan, root));
    }
  }

  /** A running block has reasons of its own for what it waits for, so that is not given up. */
  @Override
  public void onGivenUp(Cell<?> cell) {
    List<Loan> lent = active.stream().filter(loan -> loan.isLent).toList();
    if (!lent.isEmpty()) {
      Set<Cell<?>> futures =
          beneath(List.of(cell), step -> !(step instanceof Task<?, ?> task && task.isRunning()));
      lent.forEach(loan -> loan.roster.abandon(futures));
    }
  }

  @Override
  public void onQueued() {
    relief.review();
  }

  private List<Loan> involving(ThreadState root) {
    return active.stream()
        .filter(loan -> root.equals(loan.lendersThread) || !partyIn(loan, root).equals(loan.lender))
        .toList();
  }

  static Party partyIn(Loan loan, ThreadState root) {
    Run run = Run.of(root);
    if (run != null) {
      for (Party party : run.parties.values()) {
        if (party.seat != null && party.seat.loan.equals(loan)) {
          return party;
        }
      }
    }
    return loan.lender;
  }

  /** The pending cells, and all that they depend on by way of cells that pass the test. */
  static Set<Cell<?>> beneath(List<Cell<?>> cells, Predicate<Cell<?>> through) {
    Set<Cell<?>> found = new LinkedHashSet<>();
    Queue<Cell<?>> open = new ArrayDeque<>(cells);
    for (Cell<?> cell = open.poll(); cell != null; cell = open.poll()) {
      if (!cell.isDone()
          && !cell.dependence().isHeadOfQueue()
          && found.add(cell)
          && through.test(cell)) {
        cell.forEachDependency(open::add);
      }
    }
    return found;
  }
}
