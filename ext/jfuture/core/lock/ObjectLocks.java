package jfuture.core.lock;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import jfuture.core.cell.Cell;
import jfuture.core.task.Engine;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.core.waiting.Waits;

/** The locks of one runtime's objects. */
public final class ObjectLocks implements Engine.Steward {
  private static final int STRIPES = 256;

  /** The open transactions that have reserved something. */
  final Set<Reservations> reserving = ConcurrentHashMap.newKeySet();

  private final Engine engine;
  private final Waits waits;
  private final Function<ThreadState, @Nullable Reservations> transactions;
  private final Stripe[] stripes = new Stripe[STRIPES];
  private final Queue<LockWait> waiting = new ConcurrentLinkedQueue<>();

  /** The function gives the calling thread's transaction, if it is in one. */
  public ObjectLocks(
      Engine engine, Waits waits, Function<ThreadState, @Nullable Reservations> transactions) {
    this.engine = engine;
    this.waits = waits;
    this.transactions = transactions;
    Arrays.setAll(stripes, index -> new Stripe(reserving));
  }

  public static boolean isSharing(ThreadState caller) {
    return Holder.of(caller.root()).isSharing;
  }

  /** The thread begins a request, whose objects are its own until it makes a future. */
  public static void stopSharing(ThreadState root) {
    Holder holder = Holder.of(root);
    holder.isSharing &= holder.innermost != null;
  }

  /** The calling thread is making a future. Returns what its block gets in {@link #runBlock}. */
  public @Nullable Pass share() {
    ThreadState root = engine.thread().root();
    Holder holder = Holder.of(root);
    if (!holder.isSharing) {
      noteStatements(root);
      holder.isSharing = true;
    }
    Hold call = holder.innermost;
    if (call == null) {
      return Pass.trim(holder.passes);
    }
    list(call);
    call.hasGivenPass = true;
    return new Pass(call, Pass.trim(holder.passes));
  }

  private @Nullable Reservations noteStatements(ThreadState root) {
    Reservations transaction = transactions.apply(root);
    if (transaction != null) {
      transaction.mayLockRows = true;
    }
    return transaction;
  }

  private void list(@Nullable Hold hold) {
    if (hold != null && hold.stripe == null) {
      list(hold.outer);
      stripeOf(hold).add(hold);
    }
  }

  public <V> V runBlock(@Nullable Pass passes, Supplier<V> block) {
    Holder holder = Holder.of(engine.thread().root());
    boolean wasSharing = holder.isSharing;
    Pass outer = holder.passes;
    holder.isSharing = true;
    holder.passes = passes;
    try {
      return block.get();
    } finally {
      holder.isSharing = wasSharing || holder.innermost != null;
      holder.passes = outer;
    }
  }

  /** Waits for the object's lock. The caller must give the result to {@link #exit}. */
  public Hold enter(ThreadState caller, Object target, Use use) throws InterruptedException {
    ThreadState root = caller.root();
    Holder holder = Holder.of(root);
    Hold hold = new Hold(holder, caller, target, use);
    boolean isIn = !holder.isSharing;
    try {
      isIn = isIn || take(hold, root, false);
    } finally {
      if (!isIn) {
        release(hold);
      }
    }
    holder.innermost = hold;
    return hold;
  }

  /**
   * Takes a lock that the call around this one gives back at its own end, if there is such a call.
   */
  public void enterForRestOfCall(ThreadState caller, Object target, Use use)
      throws InterruptedException {
    if (Holder.of(caller.root()).innermost != null) {
      enter(caller, target, use);
    }
  }

  /** Whether another thread is waiting for one of the calling thread's locks. */
  public boolean isWaitedFor(ThreadState caller) {
    Holder holder = Holder.of(caller.root());
    return waiting.stream().anyMatch(wait -> wait.isKeptOutBy(holder));
  }

  public void exit(Hold hold) throws InterruptedException {
    boolean hadGivenPass = hold.hasGivenPass;
    if (hold.use == Use.WRITE && hold.stripe != null) {
      reserve(hold, transactions.apply(hold.caller.root()));
    }
    unlink(hold);
    if (hadGivenPass) {
      takeBack(hold.holder, hold.caller.root());
    }
  }

  private void reserve(Hold hold, @Nullable Reservations transaction) {
    if (transaction != null && hold.use == Use.WRITE && hold.stripe != null) {
      transaction.add(Objects.requireNonNull(hold.target), this);
    }
  }

  /**
   * The calls inside this one may be those of a coroutine that is suspended, which stay. Its own
   * caller's end with it: they were taken for its rest, or a stack overflow has left them.
   */
  private void unlink(Hold hold) {
    Holder holder = hold.holder;
    Hold kept = null;
    for (Hold call = holder.innermost; call != null && hold.target != null; call = call.outer) {
      if (!call.caller.equals(hold.caller)) {
        kept = call;
        continue;
      }
      release(call);
      if (kept == null) {
        holder.innermost = call.outer;
      } else {
        kept.outer = call.outer;
      }
    }
  }

  private void release(Hold hold) {
    Stripe stripe = hold.stripe;
    if (stripe != null) {
      hold.hasGivenPass = false;
      stripe.remove(hold);
      if (!waiting.isEmpty()) {
        waiting.stream().filter(wait -> wait.hold.isOfSameLockAs(hold)).forEach(LockWait::review);
      }
    }
    hold.target = null;
  }

  /** Waits for those who have got in meanwhile. That wait takes back what it lends itself. */
  private void takeBack(Holder holder, ThreadState root) throws InterruptedException {
    for (Hold hold = holder.innermost; hold != null; hold = hold.outer) {
      if (hold.stripe != null) {
        take(hold, root, true);
      }
    }
  }

  private boolean take(Hold hold, ThreadState root, boolean asCleanUp) throws InterruptedException {
    Stripe stripe = stripeOf(hold);
    Reservations transaction = hold.use == Use.WRITE ? transactions.apply(root) : null;
    if (stripe.tryTake(hold, transaction, Map.of())) {
      return true;
    }
    LockWait wait = new LockWait(engine, hold, stripe, transactions.apply(root));
    // It may be lent on as soon as it is granted, so it must be among those that are taken back.
    Hold innermost = hold.holder.innermost;
    hold.holder.innermost = asCleanUp ? innermost : hold;
    try {
      waiting.add(wait);
      wait.review();
      if (asCleanUp) {
        waits.asCleanUp(wait);
      } else {
        waits.settles(wait, Durations.FOREVER);
      }
      return true;
    } finally {
      hold.holder.innermost = innermost;
      wait.end();
      waiting.remove(wait);
    }
  }

  private Stripe stripeOf(Hold hold) {
    return stripes[System.identityHashCode(hold.target) & (STRIPES - 1)];
  }

  /** The cell is null for a statement. */
  @Override
  public <V> V whileAway(@Nullable Cell<?> awaited, Blocking<V> wait) throws InterruptedException {
    ThreadState root = engine.thread().root();
    Holder holder = Holder.of(root);
    if (!holder.isSharing) {
      return wait.run();
    }
    Reservations transaction = awaited == null ? noteStatements(root) : transactions.apply(root);
    // A write that is under way may be lent, but not to another transaction.
    for (Hold hold = holder.innermost; hold != null; hold = hold.outer) {
      reserve(hold, transaction);
    }
    Absence outer = holder.leave(new Absence(awaited, transaction));
    try {
      if (awaited == null) {
        review();
      }
      return wait.run();
    } finally {
      if (holder.comeBack(outer)) {
        takeBack(holder, root);
      } else if (outer != null) {
        review();
      }
    }
  }

  @Override
  public void review() {
    if (!waiting.isEmpty()) {
      waiting.forEach(LockWait::review);
    }
  }
}
