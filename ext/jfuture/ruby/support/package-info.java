/**
 * The plumbing of a JRuby extension. {@link Definitions} makes Ruby methods of lambdas that take a
 * {@link Call}, {@link Wrapper} is a Ruby object around a Java one, and {@link Errors} takes
 * exceptions across.
 *
 * <p>Nothing static belongs to a runtime. Classes are defined while the gem loads; all else may be
 * used by any Ruby thread, with its own {@code ThreadContext}.
 */
package jfuture.ruby.support;
