package jfuture.core;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Everything that one language runtime's futures share. Two engines share nothing. */
public final class Engine {
  final Map<Thread, Strand> workerStrands = new ConcurrentHashMap<>();

  private final Host host;
  private final Timers timers = new Timers(this);
  private final UnreadFailures unreadFailures = new UnreadFailures(this);
  private final Registry registry = new Registry(this);

  @SuppressWarnings("ThreadLocalUsage") // One engine, and so one of these, to a runtime.
  private final ThreadLocal<Strand> strands = ThreadLocal.withInitial(Strand::new);

  public Engine(Host host) {
    this.host = host;
  }

  public Host host() {
    return host;
  }

  public Registry registry() {
    return registry;
  }

  /** The strand of a pool's worker, if the thread is one. */
  public @Nullable Strand strandOfWorker(Thread thread) {
    return workerStrands.get(thread);
  }

  /** The current thread's strand. */
  public Strand strand() {
    return strands.get();
  }

  /** Reports the failures that are still unread, and lets every idle thread end. */
  public void close() {
    unreadFailures.reportAll();
    registry.retireAll();
    timers.clear();
  }

  Timers timers() {
    return timers;
  }

  UnreadFailures unreadFailures() {
    return unreadFailures;
  }
}
