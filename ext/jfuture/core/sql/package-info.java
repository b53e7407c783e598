/**
 * Reads a statement's text to learn its {@link Effect}: whether it writes, which {@link Settings}
 * it changes, and how far it may reach into the session beyond those. It is no parser. It knows the
 * forms that are harmless, and takes all others to be capable of anything, so a gap in its
 * knowledge costs speed and never gives a wrong answer. All text here has one char for each byte.
 */
package jfuture.core.sql;
