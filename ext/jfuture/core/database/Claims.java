package jfuture.core.database;

import java.util.ArrayList;
import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.sql.Settings;
import jfuture.core.task.Context;
import jfuture.core.util.Nullable;

/** What one future has of each database, as its creator had it when the future was made. */
final class Claims implements Context.Loans {
  /** The session in one pool. */
  static final class Claim {
    final Object pool;
    final Settings settings;

    /** Why the settings are not known in full, unless it is {@code NONE}. */
    final Session.Cause obstacle;

    /** The creator's connection, if the future is to share it. */
    @Nullable Link link;

    @Nullable Party creator;
    volatile @Nullable Seat seat;

    Claim(Object pool, Settings settings, Session.Cause obstacle) {
      this.pool = pool;
      this.settings = settings;
      this.obstacle = obstacle;
    }

    boolean hasSettings() {
      return !settings.isEmpty() || !obstacle.equals(Session.Cause.NONE);
    }
  }

  final List<Claim> all = new ArrayList<>(1);

  @SuppressWarnings("ReferenceEquality") // A pool's own equals would call the library.
  @Nullable
  Claim on(Object pool) {
    return all.stream().filter(claim -> claim.pool == pool).findFirst().orElse(null);
  }

  /** The first claim on a pool is the one that counts. */
  void add(@Nullable Claim claim) {
    if (claim != null && on(claim.pool) == null) {
      all.add(claim);
    }
  }

  @Override
  public void adopt(Cell<?> future) {
    for (Claim claim : all) {
      if (claim.link != null && claim.creator != null) {
        boolean sharesSession = !claim.link.session.isRepeatable() && !claim.link.driver.isPinned();
        claim.seat = claim.link.loan.roster.seat(claim.creator, future, sharesSession);
        claim.creator = null;
      }
    }
  }

  @Override
  public void excuse(Cell<?> future) {
    for (Claim claim : all) {
      if (claim.link != null) {
        claim.link.loan.roster.excuse(future);
      }
    }
  }

  @Override
  public void onFollowing() {
    for (Claim claim : all) {
      Seat seat = claim.seat;
      if (seat != null) {
        seat.loan.roster.changed(seat);
      }
    }
  }
}
