/**
 * Lets a request and its blocks use one unsynchronised object of a library's. The way in is {@link
 * ObjectLocks}, which runs a method under a re-entrant lock on its object.
 *
 * <p>Ordinary locks would deadlock. A library calls the application's code from inside its methods,
 * and that code may wait for a block which wants the same object, or take two objects in either
 * order. Without futures the other code would have run at that very point. So it gets in there:
 *
 * <ul>
 *   <li>A block has a {@link Pass} for the locks under which its future was made, until the method
 *       that it was made in returns. Its creator may wait for it in any way, even on a Queue.
 *   <li>A {@link Holder} that waits for a future is away, and lends a lock to a waiter that it
 *       needs. It takes the lock back before it goes on. All other waiters stay out.
 *   <li>A holder is also away during a statement, where it may be waiting for a row that a waiter's
 *       transaction has locked. {@link Reservations} make that wait visible for the objects that a
 *       transaction has written. Nothing shows it for other rows, so a {@link LockWait} inside a
 *       transaction borrows from a holder that stays away for long.
 * </ul>
 *
 * <p>A {@link Stripe}'s monitor guards its holds. Under it only a holder's monitor and that of the
 * reservations are taken, and nothing settles or waits. Every wait is for a cell, so it lends its
 * permits and its connection as a wait for a future does.
 */
package jfuture.core.lock;
