/**
 * A {@link Scope} owns the futures that are made inside it, and ends only after them. It is driven
 * by listeners on any thread, decides under its lock, and settles or cancels outside that.
 */
package jfuture.core.scope;
