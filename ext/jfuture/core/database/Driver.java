package jfuture.core.database;

import jfuture.core.sql.Settings;

/** What a {@link Link} needs of the library that owns its connection. */
public interface Driver {
  /** Is the same object for all connections that could stand in for each other: their pool. */
  Object pool();

  /** Whether it stands for a job, which owns its futures as a transaction does, but has no rows. */
  default boolean isOfJob() {
    return false;
  }

  /** Whether the calling thread has taken this connection from its pool. */
  boolean isTaken();

  /** Whether the library lets all threads use it under a lock of its own, as in a test. */
  boolean isPinned();

  /** Sends statements of the gem's own, which turn the first settings into the second. */
  void send(String sql, Settings from, Settings to, boolean inTransaction);

  /** Whether the error is the database's answer to a statement. */
  boolean isRefusal(Throwable error);

  /** Whether the transaction is the one in which a test runs. */
  boolean isOfTest(Object transaction);

  /** Whether the callbacks of a savepoint in this transaction wait for its commit. */
  boolean takesCallbacks(Object transaction);

  /** Rolls back a transaction or a savepoint, in the usual way, which its link gets to see. */
  void rollBack(Object transaction);

  /** The turn has come to the calling thread from another one. */
  void welcome();

  /** Keeps the connection with the running block until that ends. */
  void keep();

  /** Makes sure that the connection's next user gets a new session. */
  void discard();

  /** The connection's holder has let go of it, but it must stay out of its pool. */
  void handOver();

  /** Returns a connection that was handed over to its pool. It must not throw. */
  void giveBack();

  /** Tells a developer that blocks share this connection because of that statement. */
  void explainSharing(String culprit, String sql);
}
