/**
 * What JRuby offers no public way to: its private fields, its bytecode writer, the code that it has
 * built, and the stack of another thread. The gem refuses to load on a JRuby that lacks one of its
 * {@link JrubyFields}.
 */
package jfuture.ruby.internals;
