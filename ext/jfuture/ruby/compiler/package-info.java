/**
 * Makes a future give its value where Ruby looks at an object without calling it.
 *
 * <p>No method of the future runs there: JRuby tests a flag for truth, and its Java methods go by
 * an argument's Java class. So the check has to be in the code that looks. JRuby builds all Ruby
 * code into instructions, which it interprets and later compiles. {@link AwaitingBuilder} hands
 * each finished list of them to {@link Rewriter}, which wraps the operands that are looked at in an
 * {@link Awaited}. For any other object than a future, that costs one class check.
 *
 * <p>The rewriter replaces an instruction by exactly one other, so no jump moves. That lets {@link
 * EarlierCode} do the same for code that was built before the gem was loaded, even while it runs.
 *
 * <p>{@link Conditions} installs all this, and checks that it works. Nothing here has state of its
 * own after that, and a builder is used by one thread.
 */
package jfuture.ruby.compiler;
