/**
 * Finds two uses of one variable or collection that nothing orders. Production never loads this
 * package. {@link RaceHooks} turns it on, and {@link Tracking} is the place to start reading.
 *
 * <p>The algorithm is FastTrack (Flanagan and Freund, PLDI 2009). Each run of a block is a {@link
 * Strand} with a vector {@link Clock}. A {@link Location} keeps the epoch of its last write, and of
 * its last read, or of all the reads that are unordered. A use races with one whose epoch its clock
 * does not know, so the verdict does not depend on which of them came first.
 *
 * <p>FastTrack copies a clock for each new thread, which would be quadratic in a map's items. Here
 * a clock is immutable and shares its {@link Times}. As in a tree clock (Mathur and others, ASPLOS
 * 2022), a join skips each part whose maker it has heard from since.
 *
 * <p>The uses come from {@link Probe}s, which {@link Instrumenter} puts into the application's
 * code. The order comes from the core, through {@link Detector}, and from {@link Primitives}. Three
 * rules keep it from crying wolf, or from being silenced:
 *
 * <ul>
 *   <li>A library's lock gives no order, or Rails' own locks would order nearly everything. It only
 *       excuses two uses that both hold it.
 *   <li>A memo gives no order either. {@link Access} excuses what is done while one is computed.
 *   <li>After a wait that it cannot see into, a strand comes after all that has happened so far.
 *       {@link Kinds} knows those waits.
 * </ul>
 *
 * <p>A tracking's monitor guards its clocks, shadows and signals. Nothing else is locked or called
 * under it. A strand's phases and locks belong to its own thread, and to the Fibers that it runs.
 */
package jfuture.ruby.race;
