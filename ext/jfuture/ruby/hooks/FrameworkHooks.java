package jfuture.ruby.hooks;

import jfuture.core.task.Engine;
import jfuture.core.waiting.Waits;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.InlineMode;
import jfuture.ruby.host.ErrorReports;
import jfuture.ruby.host.Propagation;
import jfuture.ruby.host.Propagation.Layer;
import jfuture.ruby.host.RubyHook;
import jfuture.ruby.host.WaitHook;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.ShallowCopy;
import org.jruby.RubyProc;

/** The private functions that the gem's Ruby layer needs beyond the public hooks. */
public record FrameworkHooks(Extension extension) {
  public void define(Definitions natives) {
    defineRunning(natives, extension.engine, extension.inlineMode);
    defineCarrying(natives, extension.propagation);
    defineWaiting(natives, extension.host.waitHook, extension.host.pools.waits);
    defineErrors(natives, extension.host.reports);
  }

  private void defineRunning(Definitions natives, Engine engine, InlineMode inline) {
    natives
        .action("require_inline", 1, 1, call -> inline.setRequired(call.arg(0).isTrue()))
        .question("in_block?", 0, 0, call -> engine.thread().running() != null)
        .question("borrowed_thread?", 0, 0, call -> engine.thread().caller.isPresent())
        .action("time_all_runs", 0, 0, call -> engine.events.timeAllRuns())
        .action("drain_at_exit", 0, 0, call -> drainAtExit(call.proc()));
  }

  private static void defineCarrying(Definitions natives, Propagation hooks) {
    natives
        .action("propagate_framework", 2, 2, call -> addHook(hooks, Layer.FRAMEWORK, call))
        .action(
            "propagate_without_framework",
            2,
            2,
            call -> addHook(hooks, Layer.WITHOUT_FRAMEWORK, call))
        .action("propagate_library", 2, 2, call -> addHook(hooks, Layer.LIBRARY, call))
        .question("propagates?", 1, 1, call -> hooks.has(Layer.APPLICATION, name(call, 0)))
        .define("shallow_copy", 1, 1, call -> ShallowCopy.of(call.context(), call.arg(0)))
        .action("after_each_run", 0, 0, call -> hooks.afterEachRun(call.proc()));
  }

  private static void addHook(Propagation hooks, Layer layer, Call call) {
    String name = name(call, 0);
    hooks.set(layer, name, new RubyHook(name, call.arg(1), call.proc(), true));
  }

  private static void defineWaiting(Definitions natives, WaitHook hook, Waits waits) {
    natives
        .action("around_waits", 0, 0, call -> hook.set(call.proc()))
        .action(
            "expect_overhead_millis",
            1,
            1,
            call -> waits.expectRunOverhead(Arguments.millisAsNanos(call.arg(0), "overhead")));
  }

  private static void defineErrors(Definitions natives, ErrorReports reports) {
    natives.action(
        "around_reports", 1, 1, call -> reports.aroundReports(name(call, 0), call.proc()));
  }

  private static String name(Call call, int index) {
    return call.arg(index).asJavaString();
  }

  private void drainAtExit(RubyProc millis) {
    extension.host.teardown.drainFor(
        () ->
            Arguments.millisAsNanos(
                millis.call(extension.runtime.getCurrentContext()), "drain_timeout_millis"));
  }
}
