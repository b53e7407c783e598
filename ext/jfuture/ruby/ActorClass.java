package jfuture.ruby;

import java.util.List;
import java.util.Map;
import jfuture.core.Cell;
import jfuture.core.Mailbox;
import jfuture.core.Task;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** JFuture::Actor: a proxy that turns each call into a task on its mailbox. */
final class ActorClass {
  private static final List<String> OPTIONS = List.of("executor", "mailbox_size");
  private static final int DEFAULT_MAILBOX_SIZE = 10_000;

  /** Ruby asks these of any object that it prints or stores, and needs the answer at once. */
  private static final List<String> ANSWERED_BY_KERNEL =
      List.of("class", "is_a?", "kind_of?", "instance_of?", "nil?", "hash", "eql?", "object_id");

  private record Actor(Mailbox<IRubyObject> mailbox, RubyClass type, IRubyObject receiver) {}

  private final Extension extension;
  private final RubyClass actorClass;

  private ActorClass(Extension extension) {
    this.extension = extension;
    actorClass = Wrapper.publicClass(extension, "Actor", extension.runtime.getBasicObject());
  }

  static void define(Extension extension) {
    ActorClass actors = new ActorClass(extension);
    MethodInstaller.define(actors.actorClass, Map.of(), actors::sender, actors::sender);
    Definitions methods = Definitions.methodsOf(actors.actorClass);
    ANSWERED_BY_KERNEL.forEach(
        name -> methods.add(name, extension.runtime.getKernel().searchMethod(name)));
    methods
        .define("initialize", 1, 2, actors::initialize)
        .define("respond_to?", 1, 2, actors::respondTo)
        .define("inspect", 0, 0, ActorClass::inspect)
        .define("to_s", 0, 0, ActorClass::inspect)
        .define("pretty_inspect", 0, 0, ActorClass::inspect)
        .define(
            "pretty_print",
            1,
            1,
            (context, self, args, block) ->
                args[0].callMethod(context, "text", inspect(context, self, args, block)));
    Definitions.functionsOf(actors.actorClass)
        .define("stop", 1, 1, actors::stop)
        .define("termination", 1, 1, actors::termination);
  }

  private IRubyObject initialize(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    Options options = Options.after(1, args, OPTIONS);
    int size = options.count("mailbox_size", 0, DEFAULT_MAILBOX_SIZE);
    IRubyObject object = FutureProxy.unwrap(context, args[0]);
    Mailbox<IRubyObject> mailbox = new Mailbox<>(extension.laneForWork(options), size, object);
    IRubyObject receiver = extension.proxy(Cell.fulfilled(extension.engine, object));
    return Wrapper.initialize(self, new Actor(mailbox, object.getMetaClass(), receiver));
  }

  private DynamicMethod sender(String name) {
    DynamicMethod forwarder = Forwarders.shared(extension.futureClass, name);
    return Definitions.methodsOf(actorClass)
        .forwarding(
            name,
            0,
            (context, self, args, block) ->
                send(context, Wrapper.state(self, Actor.class), forwarder, args, block));
  }

  private IRubyObject send(
      ThreadContext context,
      Actor actor,
      DynamicMethod forwarder,
      IRubyObject[] args,
      Block block) {
    int callInfo = ThreadContext.resetCallInfo(context);
    ActorCall call =
        new ActorCall(
            context, extension, forwarder, actor.type().getRealClass(), callInfo, args, block);
    Task<IRubyObject, IRubyObject> task =
        new Task<>(actor.mailbox(), extension.engine.context().carryInto(call), actor.receiver());
    IRubyObject future = extension.newFuture(task);
    extension.errors.submitting(context, task::submit);
    return future;
  }

  /**
   * Asks the object's class, not the object. A conversion would give a future, which Ruby refuses.
   */
  private IRubyObject respondTo(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    String name = args[0].asJavaString();
    boolean responds =
        !ProxyMethods.IMPLICIT_CONVERSIONS.contains(name)
            && !Marshalling.isHook(name)
            && Wrapper.state(self, Actor.class).type().isMethodBound(name, true);
    return RubyBoolean.newBoolean(context, responds);
  }

  private static IRubyObject inspect(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    String wrapped = Wrapper.state(self, Actor.class).type().getRealClass().getName();
    return context.runtime.newString("#<" + self.getType().getName() + " " + wrapped + ">");
  }

  private IRubyObject stop(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    mailboxOf(args[0]).stop();
    return termination(context, self, args, block);
  }

  private IRubyObject termination(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    return extension.proxy(mailboxOf(args[0]).termination());
  }

  private static Mailbox<IRubyObject> mailboxOf(IRubyObject given) {
    Actor actor = Wrapper.find(given, Actor.class);
    if (actor == null) {
      throw Arguments.bad(given, "actor", "a JFuture::Actor");
    }
    return actor.mailbox();
  }
}
