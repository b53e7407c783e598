package jfuture.core.database;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import jfuture.core.task.Task;
import jfuture.core.task.ThreadState;
import jfuture.core.util.Nullable;

/** The databases of one run of a block. Only its thread uses it. */
final class Run {
  final Claims claims;

  /** The connections that it shares, and who it is there. */
  final Map<Link, Party> parties = new LinkedHashMap<>(0);

  /** The connections of the code beneath it, which it is visiting. */
  final List<Link> hosts = new ArrayList<>(0);

  Run(Claims claims) {
    this.claims = claims;
  }

  static @Nullable Run of(ThreadState root) {
    return (Run) root.databaseRun;
  }

  void takeSeats(Task<?, ?> task, ThreadState root) {
    for (Claims.Claim claim : claims.all) {
      Seat seat = claim.seat;
      Party party =
          seat == null ? null : seat.loan.roster.beginRun(seat, task, root.permits.toList());
      if (party != null) {
        parties.put(Objects.requireNonNull(claim.link), party);
      }
    }
  }

  void leaveSeats() {
    parties.forEach((link, party) -> link.loan.roster.endRun(party));
  }
}
