/**
 * Gives a block its creator's transaction and session, whatever the database library.
 *
 * <p>A {@link Link} stands beside each connection, and sees all its statements and transactions.
 * When a future is made, its {@link Claims} note what the creator holds. There are two ways to give
 * a block that session:
 *
 * <ul>
 *   <li>If the session is known exactly, the block repeats it on a connection of its own, for one
 *       of its {@link Visits}. Its queries overlap with others.
 *   <li>In a transaction, or if anything is not known, the future gets a {@link Seat} in the {@link
 *       Loan} of the creator's connection, and each {@link Party} takes its {@link Turn} there.
 * </ul>
 *
 * <p>Taking turns by statement lets a creator wait in any way it likes, even on a Queue. It is not
 * enough where one party's act would change what another's statements mean: a savepoint, which
 * could swallow another's write, or a change of the session that cannot be undone. Such a party
 * first waits for all that comes before it in the program without futures, and then opens a {@link
 * Level}, which keeps out all but itself and the futures that it goes on to make. Since a party can
 * have needed only earlier work, that cannot deadlock. Known settings need no level: each party has
 * its own, and the {@link Session} switches when the turn does.
 *
 * <p>The loan's monitor guards its places, levels and turn. It is the last lock to be taken:
 * nothing settles, waits or calls the {@link Driver} under it. The session belongs to whoever has
 * the turn. All waits are for a {@link Pause}, so they lend permits and show in deadlock detection.
 * What no scheduler can see is a wait inside the database, for which there is {@link Relief}.
 */
package jfuture.core.database;
