/**
 * The lanes that have no threads of their own, and the parts that all lanes share. Start at {@link
 * ForeignLane}, which hands tasks to any executor, or at {@link CarrierLane}, which is behind
 * throttles and actors. One that users can measure and shut down is a {@link NamedLane}. An actor
 * is a {@link Mailbox}, with its {@link Links} and perhaps a {@link Supervisor}.
 *
 * <p>Each slot that is taken is freed once. A carrier lane's tasks wait with no thread. What goes
 * to the lane beneath is a carrier, an ordinary task that runs the next ones, so waiting and
 * deadlock detection need no special case. No queued task is ever without a carrier. A paced lane's
 * carrier is not in the lane beneath until it is due, so {@link Draining} has to ask for those.
 *
 * <p>Any thread may submit. A carrier lane's monitor guards its carriers and adding to its queue; a
 * running carrier takes tasks without it. Carriers are sent outside it.
 */
package jfuture.core.lane;
