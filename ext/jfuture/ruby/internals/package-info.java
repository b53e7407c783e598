/**
 * All that reads JRuby's private fields, a thread's stack or Ruby source. Most of it serves {@link
 * RubyInterrupter}, which asks {@link WaitKind} where a thread is blocked and {@link
 * CleanUpDetector} whether that is in an ensure clause, and then sends a {@link TargetedRaise}.
 * {@link Backtraces} serves the dump.
 *
 * <p>Each part has an answer for a JRuby that is built otherwise, and the rest of the gem works on
 * with it. A {@link PrivateField} that is missing reads as null: cancellation then stays
 * cooperative, {@code Fiber[]} is not carried, a {@link ThreadTable} keeps a key as nil, and the
 * exit hook is an ordinary one. An unknown stack counts as busy, and source that cannot be parsed
 * has no ensure clause.
 *
 * <p>An interrupter looks at another thread, which moves on meanwhile. So it looks again with that
 * thread pinned, taking the thread's monitor before its masks', and parses nothing while it holds
 * them.
 */
package jfuture.ruby.internals;
