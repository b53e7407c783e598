/**
 * Blocking until a cell settles, without starving the work that would settle it. The way in is
 * {@link Waits}. {@code docs/scheduler.md} has the rules, the words and the order of the locks.
 *
 * <p>A plain thread parks, as does any wait with a timeout. A worker makes way, through a {@link
 * WorkerWait}. It either runs the task that it needs on its own stack, or its {@link PermitLender}
 * gives up its permits, and the {@link SpareScheduler} decides which queued work may use them. No
 * more blocks run at once than a lane has permits, so a waiter takes its permits back before it
 * runs anything.
 *
 * <p>A wait belongs to its waiter, whose spares may refresh its {@link DependencyTracker} under
 * that one's lock. The scheduler's lock guards all lending. The scheduler only wakes a waiter,
 * which starts the spare itself, so no user's code runs under that lock.
 */
package jfuture.core.waiting;
