/**
 * Shows an operator how the pools stand: as text, in a {@link Dump}, and to JMX, through {@link
 * PoolBeans}.
 *
 * <p>It only looks. It takes no permit, listens to no cell and demands none, so it works while
 * everything is jammed, and starts nothing. It never shows a value or an input.
 *
 * <p>Any thread may look, while the others move on: each part that is shown held at some moment,
 * but not all at the same one.
 */
package jfuture.core.debug;
