package jfuture.ruby.api;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jfuture.core.cell.Cell;
import jfuture.core.lane.Mailbox;
import jfuture.core.task.Task;
import jfuture.ruby.binding.ActorCall;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.binding.Options;
import jfuture.ruby.proxy.Forwarders;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.proxy.MethodInstaller;
import jfuture.ruby.proxy.ProxyMethods;
import jfuture.ruby.proxy.Serialization;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import jfuture.ruby.support.Wrapper;
import org.jruby.RubyClass;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Actor: a proxy that turns each call into a task on its mailbox. */
record ActorClass(Extension extension) {
  private static final List<String> OPTIONS = List.of("executor", "mailbox_size");
  private static final int DEFAULT_MAILBOX_SIZE = 10_000;

  /** Ruby asks these of any object that it prints or stores, and needs the answer at once. */
  private static final List<String> ANSWERED_BY_KERNEL =
      List.of("class", "is_a?", "kind_of?", "instance_of?", "nil?", "hash", "eql?", "object_id");

  private record Actor(Mailbox<IRubyObject> mailbox, RubyClass type, IRubyObject receiver) {}

  void define() {
    RubyClass type =
        Wrapper.publicClass(extension.futureClass, "Actor", extension.runtime.getBasicObject());
    Definitions methods = new Definitions(type);
    Function<String, DynamicMethod> senders = name -> sender(methods, name);
    new MethodInstaller(type, Map.of(), senders, senders).define();
    ANSWERED_BY_KERNEL.forEach(
        name -> methods.add(name, extension.runtime.getKernel().searchMethod(name)));
    methods
        .define("initialize", 1, 2, this::initialize)
        .question("respond_to?", 1, 2, this::respondTo)
        .define("inspect", 0, 0, this::inspect)
        .define("to_s", 0, 0, this::inspect)
        .define("pretty_inspect", 0, 0, this::inspect)
        .define("pretty_print", 1, 1, this::prettyPrint);
    Definitions.functionsOf(type)
        .define("stop", 1, 1, this::stop)
        .define("termination", 1, 1, this::termination);
  }

  private IRubyObject initialize(Call call) {
    Options options = Options.after(1, call, OPTIONS);
    int size = options.count("mailbox_size", 0, DEFAULT_MAILBOX_SIZE);
    IRubyObject object = FutureProxy.unwrap(call.context(), call.arg(0));
    Mailbox<IRubyObject> mailbox = new Mailbox<>(extension.laneForWork(options), size, object);
    IRubyObject receiver = extension.proxy(Cell.fulfilled(extension.engine, object));
    return Wrapper.initialize(call.self(), new Actor(mailbox, object.getMetaClass(), receiver));
  }

  private DynamicMethod sender(Definitions methods, String name) {
    DynamicMethod forwarder = Forwarders.shared(extension.futureClass, name);
    return methods.forwarding(name, 0, call -> send(call, forwarder));
  }

  private IRubyObject send(Call call, DynamicMethod forwarder) {
    Actor actor = Wrapper.state(call.self(), Actor.class);
    int callInfo = ThreadContext.resetCallInfo(call.context());
    ActorCall body = new ActorCall(call, callInfo, extension, forwarder, actor.type());
    var task =
        new Task<>(actor.mailbox(), extension.engine.context().carryInto(body), actor.receiver());
    IRubyObject future = extension.newFuture(task);
    extension.errors.submitting(call.context(), task::submit);
    return future;
  }

  /** Asks the class, not the object. A conversion would give a future, which Ruby refuses. */
  private boolean respondTo(Call call) {
    String name = call.arg(0).asJavaString();
    return !ProxyMethods.IMPLICIT_CONVERSIONS.contains(name)
        && !Serialization.isMarshalHook(name)
        && Wrapper.state(call.self(), Actor.class).type().isMethodBound(name, true);
  }

  private IRubyObject inspect(Call call) {
    String wrapped = Wrapper.state(call.self(), Actor.class).type().getRealClass().getName();
    return extension.runtime.newString(
        "#<" + call.self().getType().getName() + " " + wrapped + ">");
  }

  private IRubyObject prettyPrint(Call call) {
    return call.arg(0).callMethod(call.context(), "text", inspect(call));
  }

  private IRubyObject stop(Call call) {
    mailboxOf(call.arg(0)).stop();
    return termination(call);
  }

  private IRubyObject termination(Call call) {
    return extension.proxy(mailboxOf(call.arg(0)).termination);
  }

  private static Mailbox<IRubyObject> mailboxOf(IRubyObject given) {
    Actor actor = Wrapper.find(given, Actor.class);
    if (actor == null) {
      throw Arguments.bad(given, "actor", "a JFuture::Actor");
    }
    return actor.mailbox();
  }
}
