/**
 * The functions and classes that Ruby code calls, one topic to a file. {@link JFutureLibrary}
 * defines them all; {@code JFuture.new} is in {@link FutureFunctions}. What {@code sig/} does not
 * declare goes on the private module {@code Native}.
 *
 * <p>A function runs on its caller's thread: it checks its arguments, makes one of the core's
 * cells, hands that to the caller's scope and starts it. Only {@link CarriedEntries} keeps state of
 * its own, which any thread may read.
 */
package jfuture.ruby.api;
