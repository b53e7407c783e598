package jfuture.core;

import java.util.concurrent.ThreadFactory;

/** Reaches Java 21's virtual threads from code that is compiled for Java 17. */
public final class VirtualThreads {
  private VirtualThreads() {}

  /** Null if this Java has none. */
  public static @Nullable ThreadFactory factory() {
    try {
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      return (ThreadFactory)
          Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }
}
