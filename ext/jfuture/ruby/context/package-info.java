/**
 * Gives a block its creator's thread state, and lets it leave none behind. Start at {@link
 * Propagation}, which puts the steps of a run in order.
 *
 * <p>The state is what the thread's {@link Tables} hold. Sharing their values would let two blocks
 * use one socket or buffer, and a list of keys to carry would be wrong in silence for each key that
 * it lacks. So a {@link Snapshot} takes every key, and a {@link Copier} decides by the value: it
 * shares what cannot change, copies plain data, and holds back what cannot be copied. A block that
 * needed a value which was {@link HeldBack} fails. The few keys that need something else have a
 * {@link Rule}, which the Ruby layer names.
 *
 * <p>A snapshot is made on the creator's thread and never changes, so any number of runs may copy
 * it at once. A run's tables belong to its thread alone. Any thread may add a rule or a hook.
 */
package jfuture.ruby.context;
