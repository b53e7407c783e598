package jfuture.core.util;

import java.util.concurrent.ThreadFactory;

/** Threads that never keep the JVM from exiting, and take nothing from whoever starts them. */
public final class DaemonThreads {
  // A block may need as deep a stack as its creator has. Untouched pages cost no memory.
  private static final long STACK_BYTES = 16L << 20;

  private DaemonThreads() {}

  @SuppressWarnings("ThreadPriorityCheck") // It undoes what the thread would inherit.
  public static ThreadFactory named(String name, @Nullable ClassLoader loader) {
    return work -> {
      Thread thread = new Thread(topGroup(), work, name, STACK_BYTES, false);
      thread.setDaemon(true);
      thread.setPriority(Thread.NORM_PRIORITY);
      thread.setContextClassLoader(loader);
      return thread;
    };
  }

  /** Virtual threads, by reflection, as this is compiled for Java 17. Null before Java 21. */
  public static @Nullable ThreadFactory virtual(@Nullable ClassLoader loader) {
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

  /**
   * The JVM's top thread group. A thread must not inherit its creator's group, which could cap its
   * priority or be interrupted as a whole.
   */
  private static ThreadGroup topGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }
}
