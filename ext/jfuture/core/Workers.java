package jfuture.core;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes, names and counts the threads of one pool, and knows what each is running. */
final class Workers implements ThreadFactory {
  static final String STOPPED = "its pool was stopped";

  private final Engine engine;
  private final String prefix;
  private final Runnable afterExit;
  private final AtomicInteger live = new AtomicInteger();
  private final AtomicInteger serial = new AtomicInteger();
  private final AtomicInteger spareSerial = new AtomicInteger();
  private final Map<Thread, ThreadState> threads = new ConcurrentHashMap<>();
  private final ThreadFactory standard;
  private volatile ThreadFactory factory;
  private volatile boolean factoryGaveUp;
  private volatile boolean stopped;

  Workers(Engine engine, String poolName, @Nullable ThreadFactory custom, Runnable afterExit) {
    this.engine = engine;
    this.prefix = "j_future-" + poolName + "-";
    this.afterExit = afterExit;
    this.standard = engine.host().threads("");
    this.factory = custom == null ? standard : custom;
  }

  @Override
  public @Nullable Thread newThread(Runnable loop) {
    Thread thread = factory.newThread(() -> inhabit(() -> work(loop)));
    factoryGaveUp = thread == null;
    return named(thread, prefix, serial);
  }

  @Nullable
  Thread newSpare(Runnable loop) {
    return named(factory.newThread(() -> inhabit(loop)), prefix + "spare-", spareSerial);
  }

  /** A name that the user's factory chose is kept. */
  private static @Nullable Thread named(
      @Nullable Thread thread, String start, AtomicInteger count) {
    if (thread != null && thread.getName().isEmpty()) {
      thread.setName(start + count.incrementAndGet());
    }
    return thread;
  }

  private void work(Runnable loop) {
    engine.thread().isBetweenEntries = true;
    live.incrementAndGet();
    try {
      loop.run();
    } finally {
      live.decrementAndGet();
      afterExit.run();
    }
  }

  private void inhabit(Runnable loop) {
    engine.host().workerStarting();
    ThreadState state = engine.thread();
    state.home = this;
    state.interrupter = engine.host().interrupter();
    engine.workerState.set(state);
    threads.put(Thread.currentThread(), state);
    try {
      loop.run();
    } finally {
      threads.remove(Thread.currentThread());
      engine.workerState.remove();
      state.home = null;
      engine.host().workerEnding();
    }
  }

  /** Leaves out threads that are still starting, each of which has a task of its own. */
  int count() {
    return live.get();
  }

  /** Those of the spares too. */
  Collection<ThreadState> threads() {
    return threads.values();
  }

  boolean isCallerBetweenEntries() {
    ThreadState caller = engine.workerState.get();
    return caller != null && caller.isBetweenEntries && equals(caller.home);
  }

  ThreadFactory factory() {
    return factory;
  }

  void setFactory(ThreadFactory replacement) {
    factory = replacement;
  }

  boolean hasCustomFactory() {
    return !factory.equals(standard);
  }

  boolean factoryGaveUp() {
    return factoryGaveUp;
  }

  boolean isStopped() {
    return stopped;
  }

  /** Cancels every running task, and every task that one of these threads claims from now on. */
  void stop(boolean interrupt, Trampoline trampoline) {
    stopped = true;
    threads.forEach((thread, state) -> stop(thread, state, interrupt, trampoline));
  }

  private void stop(Thread thread, ThreadState state, boolean interrupt, Trampoline trampoline) {
    Task<?, ?> outermost = state.outermost();
    for (Task<?, ?> task = outermost; task != null; task = task.nested()) {
      task.settle(Failure.cancellation(STOPPED), trampoline);
    }
    if (outermost == null) {
      thread.interrupt();
    } else if (interrupt && state.interrupter != null && state.interruption == null) {
      new Interruption(engine, state.interrupter).pursue();
    }
  }
}
