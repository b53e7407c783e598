/**
 * Makes a request and its blocks act as the one thread that they stand for. Start at {@link
 * Requests}, which gives each of them a {@link RequestPart}. Nothing here is at work until a
 * framework turns it on.
 *
 * <p>A part belongs to its thread, and only that thread touches it. The parts of one request share
 * nothing but counters of writes and their {@link Leftovers}, so no cache and no view ever changes
 * threads.
 */
package jfuture.ruby.request;
