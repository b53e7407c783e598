package jfuture.ruby.hooks;

import java.util.List;
import java.util.Objects;
import jfuture.core.database.Link;
import jfuture.core.database.Statements;
import jfuture.core.task.Engine.Blocking;
import jfuture.core.util.Nullable;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.InstanceVariable;
import jfuture.ruby.support.Wrapper;
import org.jruby.RubyModule;
import org.jruby.RubyProc;
import org.jruby.RubyString;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.util.ByteList;

/**
 * Reports a library's method to a connection's {@link Link}. Every query goes through several of
 * these, where a prepended module would cost it a few percent.
 *
 * @param holder the instance variable that holds the connection, if that is not the receiver
 * @param linkField the one in which a connection keeps its link
 * @param attach gives a connection its link
 * @param names what the library calls the statements of its transactions, and its own look-ups
 */
record LinkStandIns(
    DatabaseHooks hooks,
    Step step,
    @Nullable InstanceVariable holder,
    InstanceVariable linkField,
    RubyProc attach,
    List<ByteList> names)
    implements StandIn.Detour {
  /** What the method does. The Ruby layer names these in lower case. */
  enum Step {
    TURN,
    SESSION,
    /** Its arguments are the SQL, a name and the values of the parameters. */
    STATEMENT,
    TRANSACTION,
    BEGIN,
    COMMIT,
    /** It runs the callbacks that come before a commit. */
    BEFORE_COMMIT,
    /** It runs those that come after, or passes them on to the transaction around. */
    COMMITTED,
    ROLLBACK,
    ROLLED_BACK
  }

  /** The arguments are the method's owner, its name, its step, the holder and the two names. */
  static void install(DatabaseHooks hooks, Call call) {
    StandIn.install(
        (RubyModule) call.arg(0),
        call.arg(1).asJavaString(),
        new LinkStandIns(
            hooks,
            Step.valueOf(DatabaseHooks.constant(call.arg(2))),
            call.arg(3).isNil() ? null : new InstanceVariable(call.arg(3).asJavaString()),
            new InstanceVariable("@j_future_link"),
            call.proc(),
            List.of(call.arg(4).asString().getByteList(), call.arg(5).asString().getByteList())));
  }

  @Override
  public boolean letsPassFor(ThreadContext context, IRubyObject self) {
    Link link = step == Step.TURN ? linkOf(connectionOf(self)) : null;
    return link != null && link.isPrivate();
  }

  @Override
  public IRubyObject around(Call call, StandIn.Original original) {
    IRubyObject connection = connectionOf(call.self());
    Link known = linkOf(connection);
    Link link =
        known != null ? known : Wrapper.state(attach.call(call.context(), connection), Link.class);
    return hooks.translating(call, () -> report(link, call, () -> original.call(call)));
  }

  private IRubyObject report(Link link, Call call, Blocking<IRubyObject> work)
      throws InterruptedException {
    return switch (step) {
      case TURN -> link.inTurn(work);
      case SESSION -> link.inSession(work);
      case STATEMENT -> DatabaseHooks.statement(link, call, originOf(call.argOrNil(1)), work);
      case TRANSACTION -> link.transactions.around(work);
      case BEGIN -> link.transactions.begin(work);
      case COMMIT -> {
        hooks.raise(call, link.transactions.awaitBlocks());
        yield link.inTurn(work);
      }
      case BEFORE_COMMIT -> {
        IRubyObject result = link.outOfTurn(work);
        hooks.raise(call, link.transactions.prepareCommit());
        yield result;
      }
      case COMMITTED -> link.transactions.afterCommit(work);
      case ROLLBACK -> link.transactions.prepareRollback() ? work.run() : call.context().nil;
      case ROLLED_BACK -> {
        link.transactions.end(false);
        yield work.run();
      }
    };
  }

  private Statements.Origin originOf(IRubyObject name) {
    ByteList bytes = name instanceof RubyString text ? text.getByteList() : null;
    if (bytes == null || !(bytes.equal(names.get(0)) || bytes.equal(names.get(1)))) {
      return Statements.Origin.APPLICATION;
    }
    return bytes.equal(names.get(0)) ? Statements.Origin.TRANSACTION : Statements.Origin.CATALOG;
  }

  private IRubyObject connectionOf(IRubyObject self) {
    return holder == null ? self : Objects.requireNonNull(holder.of(self));
  }

  private @Nullable Link linkOf(IRubyObject connection) {
    return Wrapper.find(linkField.of(connection), Link.class);
  }
}
