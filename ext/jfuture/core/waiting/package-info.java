/**
 * Blocking until a cell settles, without starving the work that would settle it. The way in is
 * {@link Waits}. A plain thread parks, as does any wait with a timeout. A worker makes way:
 *
 * <ol>
 *   <li>It runs work on its own stack only if it needs that work itself, its wait cannot end
 *       without it, and the host does not object.
 *   <li>Other work that would starve runs on a spare thread, on a permit that a waiter lends: to
 *       what it depends on, one task at a time; and to a stranger when lanes hold each other up,
 *       with none of their workers running. It goes on once its wait is over and any permit is
 *       free.
 *   <li>No more blocks run at once than a lane has permits. One that has lent its permit is not
 *       running. An actor has none to lend, only that of the pool beneath it.
 *   <li>A deadlock is a cycle of futures, and nothing else.
 * </ol>
 *
 * <p>Where no spare can be had, {@link NoSpareFallback} breaks the first rule.
 *
 * <p>A wait belongs to its waiter, whose spares may refresh its {@link DependencyTracker} under
 * that one's lock. The {@link SpareScheduler}'s lock guards all lending. The scheduler only wakes a
 * waiter, which starts the spare itself, so no user's code runs under that lock.
 */
package jfuture.core.waiting;
