/**
 * The part of the strict test mode that finds thread state which a block needed and did not get.
 * {@link ThreadKeyHooks} sees each use of a key, and gives it to the {@link BlockKeys} of the block
 * that is running. Nothing here is at work until the first strict test.
 *
 * <p>A finding goes by what the creator had and by what hooks have set, never by the value that the
 * block got. That value depends on which thread ran the block, and on what ran there before.
 *
 * <p>Only a block's own thread, or a Fiber that it is waiting for, touches its {@link BlockKeys}.
 */
package jfuture.ruby.audit;
