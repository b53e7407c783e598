/**
 * Serves the core from one JRuby runtime. Start at {@link RubyHost}, which owns the runtime's
 * pools, and gives them waits that Ruby can interrupt, reports of unread failures and an orderly
 * {@link Teardown}.
 *
 * <p>No way out of a block escapes into a worker: {@link NonLocalExits} makes each a failure, and
 * passes on one that was meant for a borrowed thread. A report leaves {@code $!} as it was.
 *
 * <p>Any thread may set a hook, which is one volatile write. Hooks run under none of this package's
 * locks.
 */
package jfuture.ruby.host;
