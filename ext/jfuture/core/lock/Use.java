package jfuture.core.lock;

/** What a method does with its object. An object has two locks, and MEMO alone takes the second. */
public enum Use {
  /** It makes a part of the object on first use, which need not wait for a load or a save. */
  MEMO,
  /** It reads or changes the object, and calls no code that makes futures. */
  STATE,
  /** It may call such code, so it is noted even while its request has no future. */
  WORK,
  /** The same, and it writes the object to a database. */
  WRITE,
  /** It takes part in the object, together with any others that do so. */
  JOIN;

  public boolean mayMakeFutures() {
    return this == WORK || this == WRITE;
  }
}
