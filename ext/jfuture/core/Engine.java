package jfuture.core;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Everything that one language runtime's futures share. Two engines share nothing. */
public final class Engine {
  /** Spares a pool's workers the host's look-up. */
  @SuppressWarnings("ThreadLocalUsage") // One engine, and so one of these, to a runtime.
  final ThreadLocal<Strand> workerStrand = new ThreadLocal<>();

  /** The threads of foreign executors that have run a task. Guarded by itself. */
  final Set<Strand> foreignWorkers = Collections.newSetFromMap(new WeakHashMap<>());

  final Object shortcutLock = new Object();

  private final Host host;
  private final Lending lending = new Lending();
  private final Timers timers;
  private final UnreadFailures unreadFailures = new UnreadFailures(this);
  private final Registry registry = new Registry(this);

  private final Events events = new Events();
  private final Lane inlineLane = new InlineLane(this);
  private volatile boolean contextInUse;

  public Engine(Host host) {
    this.host = host;
    this.timers = new Timers(this);
  }

  public Host host() {
    return host;
  }

  public Registry registry() {
    return registry;
  }

  /** What new work inherits from the caller. Until some context is set, asking costs one read. */
  public Context context() {
    return contextInUse ? strand().context : Context.EMPTY;
  }

  /** Runs the work with a changed context. */
  public <V> V within(UnaryOperator<Context> change, Supplier<V> work) {
    if (!contextInUse) {
      contextInUse = true;
    }
    Strand strand = strand();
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

  /** The strand of the calling thread, or of the calling coroutine. */
  public Strand strand() {
    Strand worker = workerStrand.get();
    return worker != null ? worker : host.strand();
  }

  /** Reports the failures that are still unread, and lets every idle thread end. */
  public void close() {
    unreadFailures.reportAll();
    registry.retireAll();
    timers.clear();
  }

  Lending lending() {
    return lending;
  }

  Timers timers() {
    return timers;
  }

  UnreadFailures unreadFailures() {
    return unreadFailures;
  }
}
