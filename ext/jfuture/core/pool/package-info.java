/**
 * The gem's own thread pools. {@link Pools} puts one runtime's core together, and its {@link
 * Registry} finds a lane by name. Users hold a {@link Pool}, whose JDK superclass runs the threads
 * and the life cycle; tasks enter at its {@link PoolLane}.
 *
 * <p>Admission and growth follow from one number, the slots in use: a pool grows while that exceeds
 * its workers, and is full when it reaches workers plus queue. While work is queued and a worker
 * sleeps, some worker is searching: a creator queues and then looks for a searcher, and a searcher
 * signs off and then looks at the queue.
 *
 * <p>Queueing and taking work take no lock; {@link IdleWorkers} has one, for sleeping and waking.
 * Only its own thread changes a worker's record. Any thread may resize or stop a pool.
 */
package jfuture.core.pool;
