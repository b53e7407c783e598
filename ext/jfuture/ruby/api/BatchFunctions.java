package jfuture.ruby.api;

import java.util.List;
import java.util.function.Supplier;
import jfuture.core.compose.InFlightItems;
import jfuture.core.compose.ParallelMap;
import jfuture.core.compose.Periodic;
import jfuture.core.compose.Retry;
import jfuture.core.task.Body;
import jfuture.core.task.Context;
import jfuture.core.task.Lane;
import jfuture.core.util.Durations;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.BlockBody;
import jfuture.ruby.binding.ErrorMatcher;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.binding.RetryCondition;
import jfuture.ruby.binding.StartOptions;
import jfuture.ruby.support.Blocks;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyArray;
import org.jruby.RubyRange;
import org.jruby.runtime.Block;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture.map, stream, retrying and every: the functions that run one block many times. */
record BatchFunctions(Extension extension) {
  private static final List<String> MAP_OPTIONS =
      List.of(
          "concurrency", "executor", "deadline_millis", "cancel_on", "interruptible", "detached");
  private static final List<String> STREAM_OPTIONS =
      List.of("concurrency", "executor", "ordered", "detached");
  private static final List<String> RETRY_OPTIONS =
      StartOptions.namesAnd("attempts", "backoff_millis", "max_backoff_millis", "on", "if");
  private static final List<String> EVERY_OPTIONS =
      List.of(
          "interval_millis",
          "executor",
          "delay_millis",
          "run_deadline_millis",
          "cancel_on",
          "interruptible",
          "detached");
  private static final int DEFAULT_ATTEMPTS = 3;
  private static final long DEFAULT_BACKOFF_NANOS = 100_000_000;

  void define(Definitions functions) {
    functions
        .define("map", 1, 2, this::map)
        .define("stream", 1, 2, this::stream)
        .define("retrying", 0, 1, this::retrying)
        .define("every", 0, 1, this::every);
  }

  private IRubyObject map(Call call) {
    Options options = Options.after(1, call, MAP_OPTIONS);
    call.requireBlock("JFuture.map");
    int concurrency = concurrency(options);
    StartOptions start = StartOptions.of(extension, options);
    List<IRubyObject> items = new MapInput(call.context(), extension, start).read(call.arg(0));
    Context creators = extension.creators(call.context(), options);
    Body<IRubyObject, IRubyObject> body =
        creators.carryInto(BlockBody.repeated(call, extension, options, input -> input));
    var map = new ParallelMap<>(start.lane(), body, items, concurrency, extension::array);
    if (isSerial(options)) {
      map.markSerial();
    }
    start.applyTo(map, creators);
    IRubyObject future = extension.proxy(map);
    map.start();
    return future;
  }

  private int concurrency(Options options) {
    int width = extension.lane(options.get("executor"), "executor").width();
    return options.present("concurrency") == null ? width : options.count("concurrency", 1, width);
  }

  /** A pool of one also runs one item at a time, but a program must not count on that. */
  private boolean isSerial(Options options) {
    return options.present("concurrency") != null && concurrency(options) == 1;
  }

  private static int knownInputs(IRubyObject items) {
    return items instanceof RubyArray<?> list
        ? list.size()
        : items instanceof RubyRange ? Integer.MAX_VALUE : 0;
  }

  private IRubyObject stream(Call call) {
    Options options = Options.after(1, call, STREAM_OPTIONS);
    call.requireBlock("JFuture.stream");
    int concurrency = concurrency(options);
    Lane lane = extension.laneForWork(options);
    boolean ordered = options.flag("ordered", true);
    IRubyObject items = MapInput.enumerable(call.context(), call.arg(0));
    Body<IRubyObject, IRubyObject> body =
        BlockBody.repeated(call, extension, options, input -> input);
    boolean detached = options.flag("detached", false);
    boolean isSerial = isSerial(options);
    Context creator = extension.engine.context();
    Block generator =
        Blocks.of(
            call.context(),
            (current, yielder) -> {
              // An item is in the transaction that takes it, as it would be with a lazy enumerator.
              Supplier<Context> contexts =
                  () -> creator.lending(extension.libraries.claim(current, detached));
              var inFlight = new InFlightItems<>(lane, body, contexts, concurrency, ordered);
              inFlight.markIndependent(isSerial ? 0 : knownInputs(items));
              new Streaming(inFlight, yielder).run(current, items);
              return current.nil;
            });
    return Blocks.call(call.context(), call.context().runtime.getEnumerator(), "new", generator);
  }

  private IRubyObject retrying(Call call) {
    Options options = Options.after(0, call, RETRY_OPTIONS);
    call.requireBlock("JFuture.retrying");

    Retry.Policy policy =
        new Retry.Policy(
            options.count("attempts", 1, DEFAULT_ATTEMPTS),
            options.nanos("backoff_millis", DEFAULT_BACKOFF_NANOS),
            options.limit("max_backoff_millis"),
            ErrorMatcher.of(extension.errors, options));
    StartOptions start = StartOptions.of(extension, options);
    Context creators = extension.creators(call.context(), options);
    Body<Integer, IRubyObject> body =
        creators.carryInto(
            BlockBody.repeated(call, extension, options, extension.runtime::newFixnum));
    var retry = new Retry<>(start.lane(), body, policy, start.lazy(), start.delayNanos());
    IRubyObject condition = options.present("if");
    if (condition != null) {
      retry.onlyIf(RetryCondition.of(creators, call.context(), extension, condition));
    }
    start.applyTo(retry, creators);
    extension.errors.submitting(call.context(), retry::submit);
    return extension.proxy(retry, start.lazy());
  }

  private IRubyObject every(Call call) {
    Options options = Options.after(0, call, EVERY_OPTIONS);
    call.requireBlock("JFuture.every");
    long interval =
        Arguments.interval(options.required(call, "interval_millis"), "interval_millis");
    IRubyObject runLimit = options.present("run_deadline_millis");
    long runDeadline =
        runLimit == null ? Durations.FOREVER : Arguments.interval(runLimit, "run_deadline_millis");
    StartOptions start = StartOptions.of(extension, options);
    options.requireTrue("detached");
    extension.refuseIfInlineIsForced("A periodic job");
    Context context =
        extension
            .engine
            .context()
            .forPeriodicWork()
            .lending(extension.libraries.claim(call.context(), true));
    Body<IRubyObject, IRubyObject> body =
        context.carryInto(BlockBody.repeated(call, extension, options, input -> input));
    var schedule = new Periodic.Schedule(interval, start.delayNanos(), runDeadline);
    var job = new Periodic<>(start.lane(), body, call.context().nil, schedule);
    start.applyTo(job, context);
    extension.errors.submitting(call.context(), job::submit);
    // A job never settles by itself, so mark it as a future that templates must not wait for.
    return extension.proxy(job, true);
  }
}
