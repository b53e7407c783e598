package jfuture.ruby.natives;

/** Where an argument stands in its call. That is packed into an int, which bytecode can hold. */
public final class Place {
  /** The call has a block. */
  public static final int BLOCK = 1;

  /** The call is a super. */
  public static final int SUPER = 2;

  /** The argument is an Array of arguments. */
  public static final int SPLAT = 4;

  /** The argument is the Hash of keywords, or is a splat that ends in it. */
  public static final int KEYWORDS = 8;

  /** It is no argument, but the receiver of a call that may be refined. */
  public static final int RECEIVER = 16;

  private static final int LAST = 32;
  private static final int INDEX_SHIFT = 6;

  private Place() {}

  public static int of(int index, int count, int marks) {
    return (index << INDEX_SHIFT) | (index == count - 1 ? LAST : 0) | marks;
  }

  public static boolean has(int place, int mark) {
    return (place & mark) != 0;
  }

  public static boolean holdsSeveral(int place) {
    return has(place, SPLAT | KEYWORDS);
  }

  static int index(int place) {
    return place >> INDEX_SHIFT;
  }

  static boolean isLast(int place) {
    return has(place, LAST);
  }

  /** The same argument's place in the call that send makes, which has one less before it. */
  static int shifted(int place) {
    return (place - (1 << INDEX_SHIFT)) & ~SUPER;
  }
}
