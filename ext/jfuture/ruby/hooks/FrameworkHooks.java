package jfuture.ruby.hooks;

import jfuture.core.compose.BatchItem;
import jfuture.core.task.Engine;
import jfuture.core.util.Text;
import jfuture.core.waiting.Waits;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.InlineMode;
import jfuture.ruby.host.WaitHook;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyProc;

/** The private functions that the gem's Ruby layer needs beyond the public hooks. */
public record FrameworkHooks(Extension extension) {
  public void define(Definitions natives) {
    defineRunning(natives, extension.engine, extension.inlineMode);
    defineWaiting(natives, extension.host.waitHook, extension.host.pools.waits);
    natives.define(
        "printable", 1, 1, call -> extension.string(Text.printable(call.arg(0).toString())));
    natives.action(
        "around_reports", 0, 0, call -> extension.host.reports.aroundReports(call.proc()));
  }

  private void defineRunning(Definitions natives, Engine engine, InlineMode inline) {
    natives
        .action("require_inline", 1, 1, call -> inline.setRequired(call.arg(0).isTrue()))
        .question("in_block?", 0, 0, call -> engine.thread().running() != null)
        .question("borrowed_thread?", 0, 0, call -> engine.thread().caller.isPresent())
        .define(
            "item_number",
            0,
            0,
            call -> extension.runtime.newFixnum(BatchItem.numberOf(engine.thread().running())))
        .action("time_all_runs", 0, 0, call -> engine.events.timeAllRuns())
        .action("drain_at_exit", 0, 0, call -> drainAtExit(call.proc()));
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

  private void drainAtExit(RubyProc millis) {
    extension.host.teardown.drainFor(
        () ->
            Arguments.millisAsNanos(
                millis.call(extension.runtime.getCurrentContext()), "drain_timeout_millis"));
  }
}
