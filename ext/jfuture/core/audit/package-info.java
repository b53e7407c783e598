/**
 * The core of the strict test mode. An {@link Audit} collects the futures that are made in one
 * context, waits until their work is over, and finds a failure that nothing has read.
 *
 * <p>Unlike a scope, an audit must not change what the program does. So it starts no lazy future,
 * cancels nothing but periodic jobs, and does not count as a consumer. It follows that some futures
 * stay pending for ever, and {@link Activity} tells those from the ones that are worth waiting for.
 *
 * <p>The monitor of {@link Entries} guards what has been collected. Under it, cells are only read.
 */
package jfuture.core.audit;
