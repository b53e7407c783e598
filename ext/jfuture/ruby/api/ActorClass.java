package jfuture.ruby.api;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import jfuture.core.lane.Mailbox;
import jfuture.core.lane.Supervisor;
import jfuture.core.task.Body;
import jfuture.core.task.Lane;
import jfuture.core.task.Task;
import jfuture.core.util.Nullable;
import jfuture.ruby.binding.ActorCall;
import jfuture.ruby.binding.ActorRestart;
import jfuture.ruby.binding.Arguments;
import jfuture.ruby.binding.ErrorMatcher;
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
  private static final List<String> OPTIONS = List.of("executor", "mailbox_size", "detached");
  private static final List<String> SUPERVISE_OPTIONS =
      List.of("max_restarts", "within_millis", "on", "executor", "mailbox_size", "detached");
  private static final int DEFAULT_MAILBOX_SIZE = 10_000;
  private static final int DEFAULT_MAX_RESTARTS = 3;
  private static final long DEFAULT_WITHIN_NANOS = 5_000_000_000L;

  /**
   * The actor answers these itself. Ruby calls them on any object that it prints or stores, and
   * needs the answer at once.
   */
  private static final List<String> ANSWERED_BY_KERNEL =
      List.of("class", "is_a?", "kind_of?", "instance_of?", "nil?", "hash", "eql?", "object_id");

  private record Actor(Mailbox<IRubyObject> mailbox, @Nullable Supervisor<IRubyObject> supervisor) {
    RubyClass type() {
      return mailbox.state().getMetaClass();
    }
  }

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
        .define("supervise", 0, 1, this::supervise)
        .question("kill", 2, 2, this::kill)
        .action("link", 2, 2, call -> mailboxOf(call.arg(0)).link(mailboxOf(call.arg(1))))
        .define("stop", 1, 1, this::stop)
        .define("termination", 1, 1, this::termination);
  }

  private IRubyObject initialize(Call call) {
    Options options = Options.after(1, call, OPTIONS);
    options.requireTrue("detached");
    int size = options.count("mailbox_size", 0, DEFAULT_MAILBOX_SIZE);
    IRubyObject object = FutureProxy.unwrap(call.context(), call.arg(0));
    Mailbox<IRubyObject> mailbox = newMailbox(extension.laneForWork(options), size, object);
    return Wrapper.initialize(call.self(), new Actor(mailbox, null));
  }

  /** The first object is made here, so an error in making it is the caller's. */
  private IRubyObject supervise(Call call) {
    Options options = Options.after(0, call, SUPERVISE_OPTIONS);
    options.requireTrue("detached");
    call.requireBlock("JFuture::Actor.supervise");
    Supervisor.Policy policy =
        new Supervisor.Policy(
            options.count("max_restarts", 0, DEFAULT_MAX_RESTARTS),
            options.nanos("within_millis", DEFAULT_WITHIN_NANOS),
            ErrorMatcher.of(extension.errors, options),
            extension.errors::comesOfCancellation);
    int size = options.count("mailbox_size", 0, DEFAULT_MAILBOX_SIZE);
    Lane lane = extension.laneForWork(options);
    ActorRestart restart = new ActorRestart(call, extension);
    Mailbox<IRubyObject> mailbox = newMailbox(lane, size, restart.makeObject(call.context()));
    var supervisor =
        new Supervisor<>(
            mailbox, policy, extension.creators(call.context(), true).carryInto(restart));
    return Wrapper.create((RubyClass) call.self(), new Actor(mailbox, supervisor));
  }

  private Mailbox<IRubyObject> newMailbox(Lane lane, int size, IRubyObject object) {
    Mailbox<IRubyObject> mailbox = new Mailbox<>(lane, size, object);
    extension.engine.context().audit(mailbox.termination);
    return mailbox;
  }

  private DynamicMethod sender(Definitions methods, String name) {
    DynamicMethod forwarder = Forwarders.shared(extension.futureClass, name);
    return methods.forwarding(name, 0, call -> send(call, forwarder));
  }

  private IRubyObject send(Call call, DynamicMethod forwarder) {
    Actor actor = Wrapper.state(call.self(), Actor.class);
    int callInfo = ThreadContext.resetCallInfo(call.context());
    Body<Mailbox<IRubyObject>, IRubyObject> body =
        new ActorCall(call, callInfo, extension, forwarder, actor.type());
    Supervisor<IRubyObject> supervisor = actor.supervisor();
    if (supervisor != null) {
      body = supervisor.watch(body);
    }
    var task =
        new Task<>(
            actor.mailbox(),
            extension.creators(call.context(), true).carryInto(body),
            actor.mailbox());
    IRubyObject future = extension.newFuture(task);
    extension.errors.submitting(call.context(), task::submit);
    return future;
  }

  /**
   * Asks the wrapped object's class, because the object itself may be in use. It denies the
   * implicit conversions, which would return a future that Ruby refuses.
   */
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

  private boolean kill(Call call) {
    return mailboxOf(call.arg(0)).kill(Arguments.error(call.context(), call.arg(1)));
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
