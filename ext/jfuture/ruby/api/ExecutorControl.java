package jfuture.ruby.api;

import java.util.List;
import java.util.function.BiConsumer;
import jfuture.core.lane.Draining;
import jfuture.core.lane.NamedLane;
import jfuture.core.pool.PoolSettings;
import jfuture.core.util.Ordering;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.Ruby;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** ExecutorFactory's functions on pools that exist: look-up, figures and shutdown. */
record ExecutorControl(Extension extension) {
  private static final List<String> SHUTDOWN_OPTIONS = List.of("timeout_millis");
  private static final long DEFAULT_SHUTDOWN_NANOS = 5_000_000_000L;

  void define(Definitions factory) {
    factory
        .define("get_executor", 0, 1, this::getExecutor)
        .define("stats", 0, 1, this::stats)
        .question("shutdown", 1, 2, this::shutdown)
        .question("shutdown_all", 0, 1, this::shutdownAll);
  }

  private static String nameIn(Call call) {
    return call.args().length == 0
        ? PoolSettings.DEFAULT_NAME
        : Arguments.name(call.arg(0), "name");
  }

  private IRubyObject getExecutor(Call call) {
    NamedLane lane = extension.registry.find(nameIn(call));
    return new ExecutorObjects(extension).of(lane == null ? null : lane.executor());
  }

  private IRubyObject stats(Call call) {
    NamedLane.Stats stats = extension.namedLane(nameIn(call)).stats();
    Ruby runtime = extension.runtime;
    RubyHash hash = RubyHash.newHash(runtime);
    BiConsumer<String, Long> put =
        (key, count) ->
            hash.op_aset(call.context(), runtime.newSymbol(key), runtime.newFixnum(count));
    put.accept("pool_size", stats.poolSize());
    put.accept("largest_pool_size", stats.largestPoolSize());
    put.accept("active", stats.active());
    put.accept("queued", stats.queued());
    put.accept("completed", stats.completed());
    put.accept("rejected", stats.rejected());
    return hash;
  }

  private boolean shutdown(Call call) {
    Options options = Options.after(1, call, SHUTDOWN_OPTIONS);
    return shutDown(call.context(), List.of(extension.namedLane(nameIn(call))), options);
  }

  private boolean shutdownAll(Call call) {
    return shutDown(
        call.context(), extension.registry.all(), Options.after(0, call, SHUTDOWN_OPTIONS));
  }

  private boolean shutDown(ThreadContext context, List<NamedLane> lanes, Options options) {
    long timeout = options.nanos("timeout_millis", DEFAULT_SHUTDOWN_NANOS);
    boolean drained =
        Awaiting.waiting(context, waits -> Draining.shutDown(extension.engine, lanes, timeout));
    extension.engine.ordering.acquire(Ordering.UNKNOWN);
    return drained;
  }
}
