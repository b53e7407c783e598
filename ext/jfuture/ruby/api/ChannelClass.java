package jfuture.ruby.api;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import jfuture.core.cell.CoreError;
import jfuture.core.channel.AsyncPop;
import jfuture.core.channel.Channel;
import jfuture.core.channel.ChannelWaits;
import jfuture.core.util.Durations;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.proxy.Awaiting;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.RubyArray;
import org.jruby.RubyBoolean;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Channel. */
record ChannelClass(Extension extension) {
  private static final List<String> WAIT_OPTIONS = List.of("timeout_millis");

  void define() {
    Definitions methods = extension.defineClass("Channel");
    methods
        .include(extension.runtime.getEnumerable())
        .define("initialize", 0, 1, this::initialize)
        .define("push", 1, 2, raising(this::push))
        .define("<<", 1, 1, raising(this::push))
        .define("pop", 0, 1, raising(this::pop))
        .define("try_push", 1, 1, raising(this::tryPush))
        .define("try_pop", 0, 1, raising(this::tryPop))
        .define("async_push", 1, 1, this::asyncPush)
        .define("async_pop", 0, 0, this::asyncPop)
        .define("each", 0, 0, raising(this::each))
        .define("size", 0, 0, call -> extension.runtime.newFixnum(channel(call.self()).size()))
        .define("inspect", 0, 0, this::inspect)
        .define("close", 0, 0, this::close)
        .question("closed?", 0, 0, call -> channel(call.self()).isClosed());
    Definitions.functionsOf(methods.owner()).define("select", 0, Definitions.MANY, this::select);
  }

  @SuppressWarnings("unchecked")
  private static Channel<IRubyObject> channel(IRubyObject self) {
    return Wrapper.state(self, Channel.class);
  }

  /**
   * Returns the object's channel if its {@code each} is Channel's own, and null for any other
   * object or an overridden {@code each}.
   */
  static @Nullable Channel<IRubyObject> poppedByEach(IRubyObject items) {
    boolean isPlain =
        Wrapper.find(items, Channel.class) != null
            && items
                .getMetaClass()
                .searchMethod("each")
                .getImplementationClass()
                .getName()
                .equals("JFuture::Channel");
    return isPlain ? channel(items) : null;
  }

  /** Shows the core's errors as Ruby's. */
  private Definitions.Native raising(Definitions.Native method) {
    return call -> {
      try {
        return method.answer(call);
      } catch (CoreError e) {
        throw extension.errors.raise(call.context(), e);
      }
    };
  }

  private IRubyObject initialize(Call call) {
    int capacity = call.args().length == 0 ? 0 : Arguments.count(call.arg(0), "capacity", 0);
    Object scope = extension.engine.context().scope();
    return Wrapper.initialize(
        call.self(), new Channel<IRubyObject>(extension.engine, capacity, scope));
  }

  private IRubyObject push(Call call) {
    long timeout = Options.after(1, call, WAIT_OPTIONS).limit("timeout_millis");
    Channel<IRubyObject> channel = channel(call.self());
    if (!channel.tryPush(call.arg(0))) {
      Awaiting.waiting(
          call.context(), waits -> ChannelWaits.push(channel, call.arg(0), waits, timeout));
    }
    return call.self();
  }

  private IRubyObject pop(Call call) {
    long timeout = Options.after(0, call, WAIT_OPTIONS).limit("timeout_millis");
    Channel<IRubyObject> channel = channel(call.self());
    IRubyObject message = channel.tryPop();
    return message != null
        ? message
        : Awaiting.waiting(call.context(), waits -> ChannelWaits.pop(channel, waits, timeout));
  }

  private IRubyObject tryPush(Call call) {
    return RubyBoolean.newBoolean(call.context(), channel(call.self()).tryPush(call.arg(0)));
  }

  private IRubyObject tryPop(Call call) {
    return Objects.requireNonNullElse(channel(call.self()).tryPop(), call.argOrNil(0));
  }

  private IRubyObject asyncPush(Call call) {
    return extension.newFuture(channel(call.self()).asyncPush(call.arg(0), call.context().tru));
  }

  private IRubyObject asyncPop(Call call) {
    List<Channel<IRubyObject>> own = List.of(channel(call.self()));
    return extension.newFuture(
        AsyncPop.ofFirst(extension.engine, own, (index, message) -> message));
  }

  private IRubyObject each(Call call) {
    if (!call.block().isGiven()) {
      return call.self().callMethod(call.context(), "to_enum");
    }
    while (true) {
      IRubyObject message = nextOrEnd(call.context(), channel(call.self()));
      if (message == null) {
        return call.self();
      }
      call.block().yield(call.context(), message);
      // Check for a Thread#raise or a timeout. If the block is written in Java and the channel is
      // never empty, nothing else in this loop would.
      call.context().pollThreadEvents();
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
      if (e instanceof CoreError error && error.kind == CoreError.Kind.CLOSED) {
        return null;
      }
      throw extension.errors.raise(context, e);
    }
  }

  private IRubyObject inspect(Call call) {
    return extension.string(
        "#<" + call.self().getType().getName() + " " + channel(call.self()).describe() + ">");
  }

  private IRubyObject close(Call call) {
    channel(call.self()).close();
    return call.self();
  }

  private IRubyObject select(Call call) {
    IRubyObject[] given =
        call.args().length == 1 && call.arg(0) instanceof RubyArray<?> list
            ? Arguments.elements(list)
            : call.args().clone();
    if (given.length == 0) {
      throw extension.runtime.newArgumentError(
          "JFuture::Channel.select needs at least one channel");
    }
    for (IRubyObject candidate : given) {
      if (Wrapper.find(candidate, Channel.class) == null) {
        throw Arguments.bad(candidate, "each argument", "a JFuture::Channel");
      }
    }
    List<Channel<IRubyObject>> channels = Stream.of(given).map(ChannelClass::channel).toList();
    return extension.newFuture(
        AsyncPop.ofFirst(
            extension.engine,
            channels,
            (index, message) -> extension.array(List.of(given[index], message))));
  }
}
