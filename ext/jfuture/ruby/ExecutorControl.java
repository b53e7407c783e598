package jfuture.ruby;

import java.util.List;
import java.util.function.BiConsumer;
import jfuture.core.Draining;
import jfuture.core.Engine;
import jfuture.core.NamedLane;
import jfuture.core.PoolSettings;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.RubyHash;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** ExecutorFactory's functions on pools that exist: look-up, figures and shutdown. */
final class ExecutorControl {
  private static final List<String> SHUTDOWN_OPTIONS = List.of("timeout_millis");
  private static final long DEFAULT_SHUTDOWN_NANOS = 5_000_000_000L;

  private final Extension extension;

  private ExecutorControl(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension, RubyClass factory) {
    ExecutorControl functions = new ExecutorControl(extension);
    Definitions.functionsOf(factory)
        .define("get_executor", 0, 1, functions::getExecutor)
        .define("stats", 0, 1, functions::stats)
        .define("shutdown", 1, 2, functions::shutdown)
        .define("shutdown_all", 0, 1, functions::shutdownAll);
  }

  private static String nameIn(IRubyObject[] args) {
    return args.length == 0 ? PoolSettings.DEFAULT_NAME : Arguments.name(args[0], "name");
  }

  private IRubyObject getExecutor(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    NamedLane lane = extension.registry.find(nameIn(args));
    return extension.fromJava(lane == null ? null : lane.executor());
  }

  private IRubyObject stats(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    NamedLane.Stats stats = (extension.namedLane(nameIn(args))).stats();
    RubyHash hash = RubyHash.newHash(context.runtime);
    BiConsumer<String, Long> put =
        (key, count) ->
            hash.op_aset(context, context.runtime.newSymbol(key), context.runtime.newFixnum(count));
    put.accept("pool_size", stats.poolSize());
    put.accept("largest_pool_size", stats.largestPoolSize());
    put.accept("active", stats.active());
    put.accept("queued", stats.queued());
    put.accept("completed", stats.completed());
    put.accept("rejected", stats.rejected());
    return hash;
  }

  private IRubyObject shutdown(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(1, args, SHUTDOWN_OPTIONS);
    return shutDown(context, List.of(extension.namedLane(nameIn(args))), options);
  }

  private IRubyObject shutdownAll(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return shutDown(context, extension.registry.all(), Options.after(0, args, SHUTDOWN_OPTIONS));
  }

  private IRubyObject shutDown(ThreadContext context, List<NamedLane> lanes, Options options) {
    long timeout = options.nanos("timeout_millis", DEFAULT_SHUTDOWN_NANOS);
    Engine engine = extension.engine;
    return RubyBoolean.newBoolean(
        context, Awaiting.waiting(context, waits -> Draining.shutDown(engine, lanes, timeout)));
  }
}
