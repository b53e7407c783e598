package jfuture.ruby.api;

import java.util.Objects;
import java.util.concurrent.Executor;
import jfuture.core.lane.NamedLane;
import jfuture.core.pool.Registry;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.runtime.builtin.IRubyObject;

/** Hands executors to Ruby, where the gem's own get an {@code inspect} that says how they stand. */
record ExecutorObjects(Extension extension) {
  /**
   * Wraps an executor for Ruby. Its inspect is defined here, on first use, because making the Ruby
   * class of a Java class is slow, and many programs never see a pool.
   */
  IRubyObject of(@Nullable Executor executor) {
    IRubyObject object = extension.fromJava(executor);
    RubyClass type = object.getType();
    if (executor != null
        && Registry.behind(executor) != null
        && !type.getMethods().containsKey("inspect")) {
      new Definitions(type).define("inspect", 0, 0, this::inspect);
    }
    return object;
  }

  private IRubyObject inspect(Call call) {
    NamedLane pool = Objects.requireNonNull(Registry.behind(call.self().toJava(Executor.class)));
    return extension.string("#<JFuture pool " + pool.lane().label + " " + pool.summary() + ">");
  }
}
