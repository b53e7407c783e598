package jfuture.core;

import java.util.concurrent.ThreadFactory;

/** Reaches Java 21's virtual threads from code that is compiled for Java 17. */
public final class VirtualThreads {
  private VirtualThreads() {}

  /** Null if this Java has none. Its threads take nothing from whoever starts them. */
  public static @Nullable ThreadFactory factory(@Nullable ClassLoader loader) {
    try {
      Class<?> type = Class.forName("java.lang.Thread$Builder");
      Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
      type.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(builder, false);
      ThreadFactory threads = (ThreadFactory) type.getMethod("factory").invoke(builder);
      return work -> {
        Thread thread = threads.newThread(work);
        thread.setContextClassLoader(loader);
        return thread;
      };
    } catch (ReflectiveOperationException absent) {
      return null;
    }
  }
}
