package jfuture.ruby.proxy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.ruby.host.RubyHost;
import jfuture.ruby.request.Birth;
import jfuture.ruby.request.RequestPart;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.Variable;

/**
 * Puts values in the place of the futures that a template is about to see. The {@code owner} is the
 * view's controller, or the view if it has none.
 */
public record TemplateValues(
    ThreadContext context, RubyHost host, RequestPart part, IRubyObject owner)
    implements PlainValues.Choice {

  /** Changes the instance variables of the holders, and gives the locals to use. */
  public IRubyObject settle(List<IRubyObject> holders, IRubyObject locals) {
    List<FutureProxy> futures = new ArrayList<>();
    PlainValues variables = new PlainValues(context, this::takesVariable, this);
    for (IRubyObject holder : holders) {
      variablesOf(holder).forEach(variable -> variables.collect(variable.getValue(), futures));
    }
    PlainValues given = variables.taking(TemplateValues::takesLocal);
    given.collect(locals, futures);
    if (futures.isEmpty()) {
      return locals;
    }
    // The oldest failure is the one that the program without futures would have raised.
    futures.sort(Comparator.comparingLong(future -> Birth.of(future).moment()));
    futures.forEach(this::valueOf);
    holders.forEach(holder -> replaceIn(holder, variables));
    return given.replace(locals);
  }

  private static List<Variable<IRubyObject>> variablesOf(IRubyObject holder) {
    return holder.getInstanceVariables().getInstanceVariableList();
  }

  private void replaceIn(IRubyObject holder, PlainValues values) {
    // Another thread may be adding to that holder's Arrays, and a copy would lose what it adds.
    boolean isShared = part.isBlock() && part.owned.get(holder) == null;
    for (Variable<IRubyObject> variable : variablesOf(holder)) {
      IRubyObject given = variable.getValue();
      IRubyObject plain =
          isShared && !(given instanceof FutureProxy) ? given : values.replace(given);
      if (plain != given) {
        holder.getInstanceVariables().setInstanceVariable(variable.getName(), plain);
      }
    }
  }

  public static boolean takesLocal(FutureProxy future) {
    return !Birth.of(future).isOnDemand();
  }

  /** The request goes on setting its controller's variables while a block renders with them. */
  private boolean takesVariable(FutureProxy future) {
    return takesLocal(future)
        && (part.owned.get(owner) == RequestPart.Ownership.MADE || Birth.of(future).precedes(part));
  }

  /** A failure that must not be raised gives nil. If nothing has read it, it is still reported. */
  @Override
  public IRubyObject valueOf(FutureProxy future) {
    Cell<IRubyObject> cell = future.cell(host.engine);
    // A read that timed out is not made again.
    boolean wasRaised = part.failures.wasRaisedIn(owner, future);
    if (!wasRaised) {
      Awaiting.waiting(context, waits -> waits.settles(cell, cell.accessTimeoutNanos()));
    }
    if (cell.value() != null) {
      return future.value(context);
    }
    Failure failure = cell.failure();
    if (wasRaised
        || part.failures.wasRaisedIn(owner, failure == null ? null : failure.peek())
        || part.failures.hasFailedSince(owner, Birth.of(future).moment())) {
      // So the next look at it does not wait again.
      part.failures.noteRaised(future);
      return context.nil;
    }
    part.failures.failAction(owner);
    if (failure == null) {
      part.failures.noteRaised(future);
      throw host.errors.raise(context, cell.timeoutAfter(cell.accessTimeoutNanos()));
    }
    return future.value(context);
  }
}
