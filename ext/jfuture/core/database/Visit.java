package jfuture.core.database;

import jfuture.core.sql.Settings;
import jfuture.core.util.Nullable;

/** A block's use of a connection that it does not share, after which its changes are undone. */
final class Visit {
  final Run run;
  final Claims.@Nullable Claim claim;

  /** The settings to return to. */
  final Settings before;

  /** The visit of the block beneath this one on the same thread. */
  final @Nullable Visit outer;

  /** Whether the connection belongs to the code beneath the block, and stays with that. */
  final boolean isGuest;

  /** Whether the block's settings have been put in force, which its first statement does. */
  boolean hasBegun;

  boolean hasAltered;
  boolean hasWritten;

  Visit(
      Run run,
      Claims.@Nullable Claim claim,
      Settings before,
      @Nullable Visit outer,
      boolean isGuest) {
    this.run = run;
    this.claim = claim;
    this.before = before;
    this.outer = outer;
    this.isGuest = isGuest;
  }

  /** The reason why the block cannot have its creator's settings here, if there is one. */
  Session.Cause obstacle() {
    return claim == null ? Session.Cause.NONE : claim.obstacle;
  }
}
