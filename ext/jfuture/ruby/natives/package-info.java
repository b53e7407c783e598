/**
 * Gives values to the methods that are written in Java, which go by an object's Java class.
 *
 * <p>Such a method can meet a future in three ways. An argument is checked at the call, by {@link
 * JavaArguments}, whose rule holds for any Java method but those in {@link StoringMethods}. The
 * elements of a collection and the answers of a block are not visible at the call. For those,
 * {@link CollectionMethods} puts a stand-in before each method that tests, compares or hashes them.
 *
 * <p>Stand-ins for all Java methods would need no compiler, but would take JRuby's fast paths from
 * every operator, and miss each extension that is loaded later.
 *
 * <p>Nothing here has state, and a collection is copied unless its method changes it anyway.
 */
package jfuture.ruby.natives;
