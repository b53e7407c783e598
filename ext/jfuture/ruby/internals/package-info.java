/**
 * What JRuby offers no public way to: its private fields, its bytecode writer, the code that it has
 * built, and the stack of another thread. A {@link PrivateField} that this JRuby lacks reads as
 * null, and the exit hook is then an ordinary one.
 */
package jfuture.ruby.internals;
