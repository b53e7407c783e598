package jfuture.ruby;

import java.util.List;
import java.util.concurrent.ThreadFactory;
import jfuture.core.Lane;
import jfuture.core.Nullable;
import jfuture.core.Pool;
import jfuture.core.PoolSettings;
import org.jruby.RubyClass;
import org.jruby.RubyProc;
import org.jruby.javasupport.JavaUtil;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::ExecutorFactory. */
final class ExecutorFunctions {
  private static final int DEFAULT_QUEUE_SIZE = 10;
  private static final List<String> CREATE_OPTIONS =
      List.of(
          "name",
          "core_pool_size",
          "max_pool_size",
          "keep_alive_millis",
          "queue_size",
          "thread_factory");

  private final Extension extension;

  private ExecutorFunctions(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    ExecutorFunctions functions = new ExecutorFunctions(extension);
    RubyClass factory =
        Definitions.nestedClass(
            extension.futureClass, "ExecutorFactory", extension.runtime.getObject());
    Definitions.functionsOf(factory)
        .define("create", 0, 1, functions::create)
        .define("get_executor", 0, 1, functions::getExecutor);
  }

  private IRubyObject create(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(0, args, CREATE_OPTIONS);
    int size = PoolSettings.DEFAULT_SIZE;
    int max =
        options.count("max_pool_size", 1, Math.max(size, options.count("core_pool_size", 0, 0)));
    int core = options.count("core_pool_size", 0, Math.min(size, max));
    if (core > max) {
      throw context.runtime.newArgumentError(
          "core_pool_size (%d) must not be above max_pool_size (%d)".formatted(core, max));
    }
    PoolSettings settings =
        new PoolSettings(
            options.name("name", PoolSettings.DEFAULT_NAME),
            core,
            max,
            options.nanos("keep_alive_millis", PoolSettings.DEFAULT_KEEP_ALIVE_NANOS),
            options.count("queue_size", 0, DEFAULT_QUEUE_SIZE));
    Pool pool = new Pool(extension.engine, settings, threadFactory(options.get("thread_factory")));
    return publish(Lane.of(extension.engine, pool));
  }

  /** Null stands for the pool's own factory, which a plain DaemonThreadFactory also means. */
  private @Nullable ThreadFactory threadFactory(@Nullable IRubyObject given) {
    if (given == null || given.getMetaClass().equals(daemonThreadFactory())) {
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

  private IRubyObject daemonThreadFactory() {
    return extension.futureClass.getConstantAt("DaemonThreadFactory");
  }

  private IRubyObject publish(Lane lane) {
    extension.engine.registry().put(lane.name(), lane);
    return JavaUtil.convertJavaToUsableRubyObject(extension.runtime, lane.executor());
  }

  private IRubyObject getExecutor(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    String name = args.length == 0 ? PoolSettings.DEFAULT_NAME : Arguments.name(args[0], "name");
    Lane lane = extension.engine.registry().find(name);
    return lane == null
        ? context.nil
        : JavaUtil.convertJavaToUsableRubyObject(context.runtime, lane.executor());
  }
}
