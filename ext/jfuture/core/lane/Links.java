package jfuture.core.lane;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jfuture.core.cell.Failure;
import jfuture.core.cell.Trampoline;
import jfuture.core.util.Nullable;

/**
 * The actors that are linked to one actor, and so are killed with it. A link and a kill can race.
 * So a link first adds both sides and then checks whether either actor has ended, while a kill
 * first marks its actor and then takes its links. At least one of the two sees the other.
 */
final class Links {
  private final Mailbox<?> owner;

  /** Guarded by this. Null while there are none, as for most actors. */
  private @Nullable Set<Links> peers;

  Links(Mailbox<?> owner) {
    this.owner = owner;
  }

  /**
   * Kills an actor and all that are linked to it, in a loop, so that a chain of any length takes
   * constant stack. All are marked as killed before any call fails. They share one failure, which
   * is therefore reported at most once.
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

  /**
   * Removes all links on both sides, so that a living actor does not keep a dead one in memory.
   * Returns the former peers.
   */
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
