/**
 * A result that arrives once, and how others hear of it. Start at {@link Cell}: every kind of
 * future is one, and knows only its {@link Environment}, which has a clock and a reporter.
 *
 * <p>A cell settles once, by one compare-and-set. Its listeners are then called through the
 * settler's {@link Trampoline}, in a loop, so a chain of any length takes constant stack. A settled
 * cell drops all that it held. Cells that pass a failure on share one {@link Failure}, so it is
 * reported at most once, and reading any of them counts as reading it.
 *
 * <p>A pending cell shows what it depends on; {@link Deadlocks} and waiting workers read that one
 * graph. Whoever adds a dependency publishes it first and checks afterwards, so of two that race to
 * close a cycle, at least one sees the other.
 *
 * <p>Any thread may settle a cell or listen to it. A trampoline belongs to one thread. Listeners
 * run on the settler's thread, under no lock, and never block or throw. The timers' thread runs no
 * user's code: it relays that to another.
 */
package jfuture.core.cell;
