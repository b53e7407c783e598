package jfuture.ruby.api;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import jfuture.core.debug.Dump;
import jfuture.core.debug.PoolBeans;
import jfuture.core.lane.NamedLane;
import jfuture.core.lane.Throttle;
import jfuture.core.pool.Pool;
import jfuture.core.pool.Registry;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.host.LiveThreads;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.javasupport.Java;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * JFuture.dump, a pool's inspect, and what the console, j_future/jmx and j_future/timeline need.
 * None of them waits.
 */
record DebugFunctions(Extension extension) {
  void define(Definitions functions, Definitions natives) {
    functions.define(
        "dump",
        0,
        0,
        call -> extension.string(Dump.of(extension.registry, LiveThreads.of(extension.runtime))));
    natives
        .action("publish_beans", 0, 0, call -> PoolBeans.publish(extension.host.pools))
        .action("define_timeline", 0, 0, call -> new TimelineClass(extension).define())
        .define(
            "describe", 1, 1, call -> extension.string(extension.cellOf(call.arg(0)).describe()));
    for (Class<?> type : List.of(Pool.class, Throttle.View.class)) {
      new Definitions(Java.getProxyClass(extension.runtime, type))
          .define("inspect", 0, 0, this::inspectPool);
    }
  }

  private IRubyObject inspectPool(Call call) {
    NamedLane pool = Objects.requireNonNull(Registry.behind(call.self().toJava(Executor.class)));
    return extension.string("#<JFuture pool " + pool.lane().name + " " + pool.summary() + ">");
  }
}
