package jfuture.ruby.api;

import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import jfuture.core.lane.LimitedLane;
import jfuture.core.lane.PacedLane;
import jfuture.core.lane.Throttle;
import jfuture.core.lane.WhenFull;
import jfuture.core.pool.Pool;
import jfuture.core.pool.PoolSettings;
import jfuture.core.task.Lane;
import jfuture.core.util.DaemonThreads;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.RubyProc;
import org.jruby.runtime.builtin.IRubyObject;

/** ExecutorFactory's functions that make a pool, or give one a name. */
record ExecutorFunctions(Extension extension) {
  private static final int DEFAULT_QUEUE_SIZE = 10;
  private static final int DEFAULT_CACHED_SIZE = 10_000;
  private static final long DEFAULT_CACHED_KEEP_ALIVE_NANOS = 60_000_000_000L;
  private static final List<String> CREATE_OPTIONS =
      List.of(
          "name",
          "core_pool_size",
          "max_pool_size",
          "keep_alive_millis",
          "queue_size",
          "thread_factory",
          "fallback_policy");

  private static final List<String> THROTTLE_OPTIONS =
      List.of("name", "on", "limit", "per_second", "queue_size", "fallback_policy");

  void define(Definitions natives) {
    RubyClass type =
        Definitions.nestedClass(
            extension.futureClass, "ExecutorFactory", extension.runtime.getObject());
    Definitions factory = Definitions.functionsOf(type);
    factory
        .define("create", 0, 1, this::create)
        .define("create_cached", 0, 1, this::createCached)
        .define("create_virtual", 0, 1, this::createVirtual)
        .define("create_throttled", 0, 1, this::createThrottled);
    natives
        .define("register", 2, 2, this::register)
        .define("daemon_thread", 1, 1, this::daemonThread);
    new ExecutorControl(extension).define(factory);
  }

  private IRubyObject create(Call call) {
    Options options = Options.after(0, call, CREATE_OPTIONS);
    int size = PoolSettings.DEFAULT_SIZE;
    int max =
        options.count("max_pool_size", 1, Math.max(size, options.count("core_pool_size", 0, 0)));
    int core = options.count("core_pool_size", 0, Math.min(size, max));
    if (core > max) {
      throw extension.runtime.newArgumentError(
          "core_pool_size (%d) must not be above max_pool_size (%d)".formatted(core, max));
    }
    PoolSettings settings =
        new PoolSettings(
            options.name("name", PoolSettings.DEFAULT_NAME),
            core,
            max,
            options.nanos("keep_alive_millis", PoolSettings.DEFAULT_KEEP_ALIVE_NANOS),
            options.count("queue_size", 0, DEFAULT_QUEUE_SIZE),
            whenFull(options.get("fallback_policy")));
    return publish(settings, threadFactory(options.get("thread_factory")));
  }

  private static WhenFull whenFull(@Nullable IRubyObject given) {
    if (given == null) {
      return WhenFull.ABORT;
    }
    return switch (Arguments.name(given, "fallback_policy")) {
      case "abort" -> WhenFull.ABORT;
      case "fail" -> WhenFull.FAIL;
      case "caller_runs" -> WhenFull.CALLER_RUNS;
      case "block" -> WhenFull.BLOCK;
      default ->
          throw Arguments.bad(given, "fallback_policy", ":fail, :abort, :caller_runs or :block");
    };
  }

  /**
   * Converts the thread_factory: option. It returns null for the pool's own factory, which is also
   * what a plain DaemonThreadFactory stands for.
   */
  private @Nullable ThreadFactory threadFactory(@Nullable IRubyObject given) {
    IRubyObject plain = extension.futureClass.getConstantAt("DaemonThreadFactory");
    if (given == null || given.getMetaClass().equals(plain)) {
      return null;
    }
    if (given instanceof RubyProc || given.getMetaClass().isMethodBound("newThread", true)) {
      return given.toJava(ThreadFactory.class);
    }
    ThreadFactory factory = Arguments.javaObject(given, ThreadFactory.class);
    if (factory == null) {
      throw Arguments.bad(given, "thread_factory", "a java.util.concurrent.ThreadFactory");
    }
    return factory;
  }

  private IRubyObject daemonThread(Call call) {
    ThreadFactory threads = extension.host.threads("");
    return extension.fromJava(threads.newThread(call.arg(0).toJava(Runnable.class)));
  }

  private IRubyObject createCached(Call call) {
    Options options = Options.after(0, call, List.of("name", "max_pool_size", "keep_alive_millis"));
    int max = options.count("max_pool_size", 1, DEFAULT_CACHED_SIZE);
    long keepAlive = options.nanos("keep_alive_millis", DEFAULT_CACHED_KEEP_ALIVE_NANOS);
    return publish(new PoolSettings(requiredName(call, options), 0, max, keepAlive, 0), null);
  }

  private IRubyObject createVirtual(Call call) {
    String name = requiredName(call, Options.after(0, call, List.of("name")));
    ThreadFactory threads = DaemonThreads.virtual(extension.runtime.getJRubyClassLoader());
    if (threads == null) {
      throw extension.runtime.newNotImplementedError(
          "create_virtual needs Java 21 or later; this is Java " + Runtime.version().feature());
    }
    return publish(PoolSettings.threadPerTask(name), threads);
  }

  private IRubyObject createThrottled(Call call) {
    Options options = Options.after(0, call, THROTTLE_OPTIONS);
    String name = requiredName(call, options);
    IRubyObject rate = options.present("per_second");
    IRubyObject count = rate == null ? options.get("limit") : options.present("limit");
    if (rate == null && count == null) {
      throw extension.runtime.newArgumentError("missing option limit: or per_second:");
    }
    OptionalInt limit =
        count == null ? OptionalInt.empty() : OptionalInt.of(Arguments.count(count, "limit", 1));
    Lane target = extension.lane(options.get("on"), "on");
    IRubyObject queueSize = options.present("queue_size");
    var bound =
        new Throttle.Bound(
            queueSize == null ? Throttle.Bound.NONE : Arguments.count(queueSize, "queue_size", 0),
            whenFull(options.get("fallback_policy")),
            extension.host.pools.waits);
    Throttle throttle =
        rate == null
            ? new LimitedLane(name, target, limit.getAsInt(), bound)
            : PacedLane.of(
                name, target, Arguments.positive(rate, "per_second", "a number"), limit, bound);
    return publish(name, throttle.executor());
  }

  private IRubyObject register(Call call) {
    String name = Arguments.name(call.arg(0), "name");
    Executor executor = Arguments.javaObject(call.arg(1), Executor.class);
    if (executor == null) {
      throw Arguments.bad(
          call.arg(1), "executor", "a java.util.concurrent.Executor or a concurrent-ruby executor");
    }
    return publish(name, executor);
  }

  private static String requiredName(Call call, Options options) {
    return Arguments.name(options.required(call, "name"), "name");
  }

  private IRubyObject publish(PoolSettings settings, @Nullable ThreadFactory threads) {
    return publish(settings.name(), new Pool(extension.host.pools, settings, threads));
  }

  private IRubyObject publish(String name, Executor executor) {
    extension.registry.put(name, executor);
    return new ExecutorObjects(extension).of(executor);
  }
}
