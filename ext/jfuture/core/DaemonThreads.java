package jfuture.core;

import java.util.concurrent.ThreadFactory;

/** Threads that never keep the JVM from exiting. */
public final class DaemonThreads {
  // A worker may run nested futures on its own stack. Untouched pages cost no memory.
  private static final long STACK_BYTES = 16L << 20;

  private DaemonThreads() {}

  public static ThreadFactory named(String name) {
    return work -> {
      Thread thread = new Thread(null, work, name, STACK_BYTES, false);
      thread.setDaemon(true);
      return thread;
    };
  }
}
