package jfuture.core.lock;

import java.lang.ref.WeakReference;
import java.util.HashSet;
import java.util.Set;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/**
 * The objects that one transaction has written. Writers outside it wait until it has ended and run
 * its callbacks, as they would have to wait for the row. An object is thus never in two
 * transactions at once.
 */
public final class Reservations {
  /** It is weak, so that a long transaction does not keep all that it has written. */
  private static final class Entry extends WeakReference<Object> {
    private final int hash;

    Entry(Object target) {
      super(target);
      hash = System.identityHashCode(target);
    }

    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Entry entry && entry.hash == hash && entry.refersTo(get());
    }
  }

  final Holder opener;
  private final boolean willBeEnded;

  /** Whether the transaction may have run a statement. Until then it has locked no row. */
  volatile boolean mayLockRows;

  private volatile Object gate = new Object();

  // All guarded by this.
  private final Set<Entry> written = new HashSet<>(0);
  private @Nullable ObjectLocks locks;
  private boolean hasEnded;

  /** Nothing is reserved unless {@link #end} is sure to be called. */
  public Reservations(ThreadState opener, boolean willBeEnded) {
    this.opener = Holder.of(opener);
    this.willBeEnded = willBeEnded;
  }

  /** What the transaction's writes join, and a savepoint locks. */
  public Object gate() {
    return gate;
  }

  /** Blocks have been evicted from the transaction, and may never let go of the old gate. */
  public void renewGate() {
    gate = new Object();
  }

  public void end() {
    ObjectLocks known;
    synchronized (this) {
      known = locks;
      hasEnded = true;
      written.clear();
    }
    if (known != null) {
      known.reserving.remove(this);
      known.review();
    }
  }

  synchronized void add(Object target, ObjectLocks all) {
    if (willBeEnded && !hasEnded) {
      written.add(new Entry(target));
      locks = all;
      all.reserving.add(this);
    }
  }

  synchronized boolean has(Object target) {
    return written.contains(new Entry(target));
  }
}
