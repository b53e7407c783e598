package jfuture.core.util;

/**
 * Makes a failed assertion visible. The core takes whatever a block or a thread throws for a
 * future's failure, where a test might never look. So the message goes to a property too.
 */
public final class Invariants {
  /** A system property, so that it is shared by all the runtimes of a JVM. */
  public static final String BROKEN = "jfuture.broken_invariant";

  private Invariants() {}

  /**
   * Records a broken invariant and returns the message. Use it as the message of an {@code assert},
   * which is evaluated only when the assertion fails.
   */
  public static String broken(String invariant) {
    System.setProperty(BROKEN, invariant);
    return invariant;
  }
}
