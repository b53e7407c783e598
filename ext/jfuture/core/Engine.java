package jfuture.core;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Everything that one language runtime's futures share. Two engines share nothing. */
public final class Engine {
  final Map<Thread, Strand> workerStrands = new ConcurrentHashMap<>();

  private final Host host;
  private final Timers timers = new Timers(this);
  private final UnreadFailures unreadFailures = new UnreadFailures(this);
  private final Registry registry = new Registry(this);

  private final Events events = new Events();
  private final Lane inlineLane = new InlineLane(this);
  private volatile boolean contextInUse;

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

  /** The strand that the calling code belongs to, which in a worker's coroutine is the worker's. */
  public Strand callerStrand() {
    Thread thread = host.logicalThread();
    Strand worker = thread.equals(Thread.currentThread()) ? null : workerStrands.get(thread);
    return worker != null ? worker : strand();
  }

  /** What new work inherits from the caller. Until some context is set, asking costs one read. */
  public Context context() {
    return contextInUse ? callerStrand().context : Context.EMPTY;
  }

  /** Runs the work with a changed context. */
  public <V> V within(UnaryOperator<Context> change, Supplier<V> work) {
    if (!contextInUse) {
      contextInUse = true;
    }
    Strand strand = callerStrand();
    Context outer = strand.context;
    strand.context = change.apply(outer);
    try {
      return work.get();
    } finally {
      strand.context = outer;
    }
  }

  public Events events() {
    return events;
  }

  /** Runs each task at once, on the thread that starts it. */
  public Lane inlineLane() {
    return inlineLane;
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
