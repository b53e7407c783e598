/**
 * Running a user's code to settle a cell. Start at {@link Task#submit}: a {@link Task} runs a
 * {@link Body} on a {@link Lane}. The {@link Engine} holds what a runtime's tasks share, and {@link
 * Host} is all that the core asks of the language.
 *
 * <p>One thread claims a task, by a compare-and-set of its phase, and only that thread touches its
 * body and input. A task holds a slot in its lane from being queued until it has left, and frees it
 * before it settles. Accepted work is never lost to a full queue: only new work is refused.
 *
 * <p>A {@link ThreadState} is changed only by its own thread or coroutine; others may read which
 * tasks it runs. A {@link Context} is immutable. An interrupt is sent only under the {@link
 * Interruption}'s lock, and the runner withdraws what is left under that lock before it runs
 * anything else, so none reaches a nested task or the worker's next one.
 */
package jfuture.core.task;
