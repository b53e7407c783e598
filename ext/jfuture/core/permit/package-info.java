/**
 * The permits that bound how many of a lane's blocks run at once. A thread takes and gives {@link
 * Permits} only through its {@link HeldPermits}, which takes them back in one order for all
 * threads.
 */
package jfuture.core.permit;
