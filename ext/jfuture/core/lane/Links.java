package jfuture.core.lane;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * The actors that die with one actor. Whoever links two adds both sides and then looks whether
 * either is over; whoever ends one marks it and then takes its links. So one of the two sees the
 * other.
 */
final class Links {
  private final Mailbox<?> owner;

  /** Guarded by this. Null while there are none, as for most actors. */
  private @Nullable Set<Links> peers;

  Links(Mailbox<?> owner) {
    this.owner = owner;
  }

  /**
   * A loop, so a chain of any length takes constant stack. All are marked before any call fails,
   * and they share the one failure, which is thus reported at most once.
   */
  static boolean kill(Mailbox<?> first, Failure failure) {
    if (!first.markKilled(failure)) {
      return false;
    }
    List<Mailbox<?>> killed = new ArrayList<>(List.of(first));
    for (int next = 0; next < killed.size(); next++) {
      for (Links peer : killed.get(next).links.dropAll()) {
        if (peer.owner.markKilled(failure)) {
          killed.add(peer.owner);
        }
      }
    }
    Trampoline.run(trampoline -> killed.forEach(actor -> actor.failWaitingCalls(trampoline)));
    return true;
  }

  void join(Links other) {
    add(other);
    other.add(this);
    if (owner.isOver() || other.owner.isOver()) {
      remove(other);
      other.remove(this);
      passDeathTo(other);
      other.passDeathTo(this);
    }
  }

  private void passDeathTo(Links other) {
    Failure death = owner.death();
    if (death != null) {
      kill(other.owner, death);
    }
  }

  /** On both sides, so that a lasting actor keeps none that has ended. Returns the former peers. */
  Set<Links> dropAll() {
    Set<Links> former;
    synchronized (this) {
      former = peers == null ? Set.of() : peers;
      peers = null;
    }
    former.forEach(peer -> peer.remove(this));
    return former;
  }

  private synchronized void add(Links other) {
    if (peers == null) {
      peers = new HashSet<>(2);
    }
    peers.add(other);
  }

  private synchronized void remove(Links other) {
    if (peers != null) {
      peers.remove(other);
    }
  }
}
