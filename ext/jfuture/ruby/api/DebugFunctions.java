package jfuture.ruby.api;

import jfuture.core.debug.Dump;
import jfuture.core.debug.PoolBeans;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.host.LiveThreads;
import jfuture.ruby.support.Definitions;

/**
 * JFuture.dump, and what the console, j_future/jmx and j_future/timeline need. None of them waits.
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
  }
}
