/**
 * The kinds of future beyond a plain task, each a small policy over a cell. {@link Callback} and
 * {@link DeferredTask} start a task later, {@link Promise} is settled from outside, and a {@link
 * Combinator} by its inputs. {@link ParallelMap}, {@link Retry} and {@link Periodic} own other
 * work.
 *
 * <p>None holds a thread while it is pending. One that owns work cancels it as it ends; one that
 * only watches never does, and lets go of its inputs as soon as it has settled.
 *
 * <p>They are driven by listeners, so on any thread, and on several at once. One that has a lock,
 * such as a map, decides under it, and settles or cancels outside it.
 */
package jfuture.core.compose;
