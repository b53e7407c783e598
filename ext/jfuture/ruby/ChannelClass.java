package jfuture.ruby;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import jfuture.core.Channel;
import jfuture.core.ChannelWaits;
import jfuture.core.CoreError;
import jfuture.core.Durations;
import jfuture.core.Nullable;
import jfuture.core.PendingPop;
import org.jruby.RubyArray;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Channel. */
final class ChannelClass {
  private static final List<String> WAIT_OPTIONS = List.of("timeout_millis");

  private final Extension extension;

  private ChannelClass(Extension extension) {
    this.extension = extension;
  }

  static void define(Extension extension) {
    ChannelClass channels = new ChannelClass(extension);
    RubyClass type = Wrapper.publicClass(extension, "Channel");
    Definitions.include(type, extension.runtime.getEnumerable());
    Definitions.methodsOf(type)
        .define("initialize", 0, 1, channels::initialize)
        .define("push", 1, 2, channels.raising(channels::push))
        .define("pop", 0, 1, channels.raising(channels::pop))
        .define("try_push", 1, 1, channels.raising(ChannelClass::tryPush))
        .define("try_pop", 0, 1, channels.raising(ChannelClass::tryPop))
        .define(
            "async_push",
            1,
            1,
            (context, self, args, block) ->
                extension.newFuture(channel(self).asyncPush(args[0], context.tru)))
        .define(
            "async_pop",
            0,
            0,
            (context, self, args, block) -> extension.newFuture(channel(self).asyncPop()))
        .define("each", 0, 0, channels.raising(channels::each))
        .define("close", 0, 0, ChannelClass::close)
        .define(
            "closed?",
            0,
            0,
            (context, self, args, block) ->
                RubyBoolean.newBoolean(context, channel(self).isClosed()));
    Definitions.functionsOf(type).define("select", 0, Definitions.MANY, channels::select);
  }

  @SuppressWarnings("unchecked")
  private static Channel<IRubyObject> channel(IRubyObject self) {
    return Wrapper.state(self, Channel.class);
  }

  /** Shows the core's errors as Ruby's. */
  private Definitions.Native raising(Definitions.Native method) {
    return (context, self, args, block) -> {
      try {
        return method.call(context, self, args, block);
      } catch (CoreError e) {
        throw extension.errors.raise(context, e);
      }
    };
  }

  private IRubyObject initialize(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    int capacity = args.length == 0 ? 0 : Arguments.count(args[0], "capacity", 0);
    return Wrapper.initialize(self, new Channel<IRubyObject>(extension.engine, capacity));
  }

  private IRubyObject push(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    long timeout =
        Options.after(1, args, WAIT_OPTIONS).optionalNanos("timeout_millis", Durations.FOREVER);
    Channel<IRubyObject> channel = channel(self);
    if (!channel.tryPush(args[0])) {
      Awaiting.waiting(context, waits -> ChannelWaits.push(channel, args[0], waits, timeout));
    }
    return self;
  }

  private IRubyObject pop(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    long timeout =
        Options.after(0, args, WAIT_OPTIONS).optionalNanos("timeout_millis", Durations.FOREVER);
    Channel<IRubyObject> channel = channel(self);
    IRubyObject message = channel.tryPop();
    return message != null
        ? message
        : Awaiting.waiting(context, waits -> ChannelWaits.pop(channel, waits, timeout));
  }

  private static IRubyObject tryPush(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return RubyBoolean.newBoolean(context, channel(self).tryPush(args[0]));
  }

  private static IRubyObject tryPop(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return Objects.requireNonNullElse(
        channel(self).tryPop(), args.length == 0 ? context.nil : args[0]);
  }

  private IRubyObject each(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    if (!block.isGiven()) {
      return self.callMethod(context, "to_enum");
    }
    while (true) {
      IRubyObject message = nextOrEnd(context, channel(self));
      if (message == null) {
        return self;
      }
      block.yield(context, message);
      // The block may be native, and a full channel never waits: nothing else would see a timeout.
      context.pollThreadEvents();
    }
  }

  /** Null once the channel is closed and drained. */
  private @Nullable IRubyObject nextOrEnd(ThreadContext context, Channel<IRubyObject> channel) {
    try {
      IRubyObject message = channel.tryPop();
      return message != null
          ? message
          : ChannelWaits.pop(channel, extension.host.pools.waits, Durations.FOREVER);
    } catch (CoreError | TimeoutException | InterruptedException e) {
      if (e instanceof CoreError error && error.kind() == CoreError.Kind.CLOSED) {
        return null;
      }
      throw extension.errors.raise(context, e);
    }
  }

  private static IRubyObject close(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    channel(self).close();
    return self;
  }

  private IRubyObject select(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    IRubyObject[] given =
        args.length == 1 && args[0] instanceof RubyArray<?> list
            ? Arguments.elements(list)
            : args.clone();
    if (given.length == 0) {
      throw context.runtime.newArgumentError("JFuture::Channel.select needs at least one channel");
    }
    for (IRubyObject candidate : given) {
      if (Wrapper.find(candidate, Channel.class) == null) {
        throw Arguments.bad(candidate, "each argument", "a JFuture::Channel");
      }
    }
    List<Channel<IRubyObject>> channels = Stream.of(given).map(ChannelClass::channel).toList();
    return extension.newFuture(
        PendingPop.ofFirst(
            extension.engine,
            channels,
            (index, message) -> extension.array(List.of(given[index], message))));
  }
}
