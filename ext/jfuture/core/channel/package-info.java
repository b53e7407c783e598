/**
 * Bounded, closable queues whose waiting operations are cells. {@link Channel} has the forms that
 * never block, {@link ChannelWaits} those that do, and {@link PendingPop} is also a select.
 *
 * <p>A message leaves a channel only if settling its receiver with it succeeds, so a receiver that
 * was cancelled, or served by another channel, takes nothing.
 *
 * <p>A channel's monitor guards all of its state. Cells are settled under it, and their listeners
 * run after it. No thread holds the monitors of two channels.
 */
package jfuture.core.channel;
