package jfuture.ruby.host;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jruby.Ruby;

/**
 * Enters workers in JRuby's table of threads, and takes them out. As it exits, JRuby 10.1 walks
 * that table without its lock, and a change at that moment makes the process fail.
 */
final class ThreadRegistration {
  /**
   * How long a new worker is held back during the exit. It cannot be for ever, because finalizers
   * and {@code trap("EXIT")} still have to run, and may use futures.
   */
  private static final long EXIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Ruby runtime;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private boolean exiting;
  private long exitStart;

  ThreadRegistration(Ruby runtime) {
    this.runtime = runtime;
  }

  void register() {
    if (unlessExiting(runtime::getCurrentContext)) {
      return;
    }
    try {
      TimeUnit.NANOSECONDS.sleep(EXIT_NANOS - (System.nanoTime() - exitStart));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Removes an ending worker from the table. JRuby would otherwise keep its record until memory
   * runs short, or until the exit.
   */
  void unregister() {
    unlessExiting(() -> runtime.getCurrentContext().getThread().dispose());
  }

  /** Stops workers from changing the table, and returns once none is in the middle of doing so. */
  void suspendForExit() {
    lock.writeLock().lock();
    try {
      exiting = true;
      exitStart = System.nanoTime();
    } finally {
      lock.writeLock().unlock();
    }
  }

  private boolean unlessExiting(Runnable change) {
    lock.readLock().lock();
    try {
      if (!exiting) {
        change.run();
      }
      return !exiting;
    } finally {
      lock.readLock().unlock();
    }
  }
}
