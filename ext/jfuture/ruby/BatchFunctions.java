package jfuture.ruby;

import java.util.Arrays;
import java.util.List;
import jfuture.core.Body;
import jfuture.core.Context;
import jfuture.core.InFlightItems;
import jfuture.core.Lane;
import jfuture.core.ParallelMap;
import jfuture.core.Retry;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.map, stream and retrying: the functions that run one block many times. */
final class BatchFunctions {
  private static final List<String> MAP_OPTIONS = List.of("concurrency", "executor");
  private static final List<String> STREAM_OPTIONS = List.of("concurrency", "executor", "ordered");
  private static final List<String> RETRY_OPTIONS =
      StartOptions.namesAnd("attempts", "backoff_millis", "on");
  private static final int DEFAULT_ATTEMPTS = 3;
  private static final long DEFAULT_BACKOFF_NANOS = 100_000_000;

  private final Extension extension;

  private BatchFunctions(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    BatchFunctions functions = new BatchFunctions(extension);
    Definitions.functionsOf(extension.futureClass)
        .define("map", 1, 2, functions::map)
        .define("stream", 1, 2, functions::stream)
        .define("retrying", 0, 1, functions::retrying);
  }

  private IRubyObject map(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(1, args, MAP_OPTIONS);
    Arguments.requireBlock(context, block, "JFuture.map");
    int concurrency = concurrency(options);
    Lane lane = extension.laneForWork(options);
    List<IRubyObject> items = collect(context, enumerable(context, args[0]));
    Body<IRubyObject, IRubyObject> body =
        BlockBody.of(context, extension, block, options, BlockBody::asItIs);
    ParallelMap<IRubyObject, IRubyObject, IRubyObject> map =
        new ParallelMap<>(lane, body, items, concurrency, extension::array);
    IRubyObject future = extension.newFuture(map);
    map.start();
    return future;
  }

  private int concurrency(Options options) {
    int width = extension.lane(options.get("executor"), "executor").width();
    return options.present("concurrency") == null ? width : options.count("concurrency", 1, width);
  }

  private static IRubyObject enumerable(ThreadContext context, IRubyObject given) {
    IRubyObject items = FutureProxy.unwrap(context, given);
    if (!items.respondsTo("each")) {
      throw Arguments.bad(items, "items", "enumerable");
    }
    return items;
  }

  private static List<IRubyObject> collect(ThreadContext context, IRubyObject items) {
    IRubyObject enumerator =
        items.respondsTo("to_a") ? items : items.callMethod(context, "to_enum");
    return Arrays.asList(
        Arguments.elements(enumerator.callMethod(context, "to_a").convertToArray()));
  }

  private IRubyObject stream(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(1, args, STREAM_OPTIONS);
    Arguments.requireBlock(context, block, "JFuture.stream");
    int concurrency = concurrency(options);
    Lane lane = extension.laneForWork(options);
    boolean ordered = options.flag("ordered", true);
    IRubyObject items = enumerable(context, args[0]);
    Body<IRubyObject, IRubyObject> body =
        BlockBody.of(context, extension, block, options, BlockBody::asItIs);
    Context creator = extension.engine.context();
    Block generator =
        Blocks.of(
            context,
            (current, yielder) -> {
              try (var inFlight = new InFlightItems<>(lane, body, creator, concurrency, ordered)) {
                new Streaming(inFlight, yielder).run(current, items);
              }
              return current.nil;
            });
    return Blocks.call(context, context.runtime.getEnumerator(), "new", generator);
  }

  private IRubyObject retrying(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(0, args, RETRY_OPTIONS);
    Arguments.requireBlock(context, block, "JFuture.retrying");
    IRubyObject on = options.get("on");
    Retry.Policy policy =
        new Retry.Policy(
            options.count("attempts", 1, DEFAULT_ATTEMPTS),
            options.nanos("backoff_millis", DEFAULT_BACKOFF_NANOS),
            on == null
                ? ErrorMatcher.of(extension.errors, "on")
                : ErrorMatcher.of(extension.errors, "on", on));
    StartOptions start = StartOptions.of(extension, options);
    Body<Integer, IRubyObject> body =
        BlockBody.of(
            context, extension, block, options, (same, attempt) -> same.runtime.newFixnum(attempt));
    Retry<IRubyObject> retry =
        new Retry<>(start.lane(), body, policy, start.lazy(), start.delayNanos());
    start.applyTo(retry, extension.engine.context());
    extension.errors.submitting(context, retry::submit);
    return extension.proxy(retry);
  }
}
