/**
 * Delivers a cancellation to a Ruby thread. {@link RubyInterrupter} asks {@link WaitKind} where the
 * thread is blocked and {@link CleanUpDetector} whether that is in an ensure clause, and then sends
 * a {@link TargetedRaise}.
 *
 * <p>On a JRuby that lacks the private fields for this, cancellation stays cooperative. An unknown
 * stack counts as busy.
 *
 * <p>An interrupter looks at another thread, which moves on meanwhile. So it looks again with that
 * thread pinned, taking the thread's monitor before its masks'.
 */
package jfuture.ruby.interrupt;
