package jfuture.core;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import jfuture.core.task.Host;
import jfuture.core.task.Interrupter;
import jfuture.core.task.ThreadState;

/** A host of plain Java threads. */
public class TestHost implements Host {
  public final BlockingQueue<Throwable> unhandled = new LinkedBlockingQueue<>();
  public volatile boolean outOfThreads;

  /** How often the calling thread has parked in a wait. */
  public final ThreadLocal<Integer> parks = ThreadLocal.withInitial(() -> 0);

  private final ThreadLocal<ThreadState> threads =
      ThreadLocal.withInitial(() -> new ThreadState(() -> null));

  @Override
  public boolean attend(Waiting wait) throws InterruptedException {
    return wait.parkingWith(this::park);
  }

  private void park(long nanos) throws InterruptedException {
    parks.set(parks.get() + 1);
    LockSupport.parkNanos(nanos);
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  @Override
  public void reportUnhandled(Throwable error, Object origin) {
    unhandled.add(error);
  }

  @Override
  public ThreadFactory threads(String name) {
    return work -> {
      Thread thread =
          new Thread(work, name) {
            @Override
            public void start() {
              if (outOfThreads) {
                throw new OutOfMemoryError("unable to create native thread");
              }
              super.start();
            }
          };
      thread.setDaemon(true);
      return thread;
    };
  }

  @Override
  public ThreadState thread() {
    return threads.get();
  }

  @Override
  public Interrupter interrupter() {
    Thread thread = Thread.currentThread();
    return new Interrupter() {
      @Override
      public boolean attempt() {
        thread.interrupt();
        return true;
      }

      @Override
      public void withdraw() {
        Thread.interrupted();
      }
    };
  }

  @Override
  public boolean isCleaningUp() {
    return false;
  }

  @Override
  public void workerEnding() {}
}
