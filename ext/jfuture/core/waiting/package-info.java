/**
 * Blocking until a cell settles, without starving the work that would settle it. The way in is
 * {@link Waits}. {@code docs/scheduler.md} has the rules, the words and the order of the locks.
 *
 * <p>A plain thread parks, as does any wait with a timeout. A worker makes way: its {@link
 * PermitLender} gives up its permits, and the {@link SpareScheduler} decides which queued work may
 * use them on a spare thread. A waiter never runs that work itself, because the work would share
 * its locks and its connection. No more blocks run at once than a lane has permits, so a waiter
 * takes its permits back before it goes on.
 *
 * <p>A wait belongs to its waiter, whose spares may refresh its {@link DependencyTracker} under
 * that one's lock. The scheduler's lock guards all lending. The scheduler only wakes a waiter,
 * which starts the spare itself, so no user's code runs under that lock.
 */
package jfuture.core.waiting;
