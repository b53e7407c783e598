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

  /**
   * Replaces the futures in the holders' instance variables with their values. Returns the locals,
   * with their futures replaced too.
   */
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
    // Wait for the oldest future first, because its failure is the one that the program without
    // futures would have raised.
    futures.sort(Comparator.comparingLong(future -> Birth.of(future).moment()));
    futures.forEach(this::valueOf);
    holders.forEach(holder -> replaceIn(holder, variables));
    return given.replace(locals);
  }

  private static List<Variable<IRubyObject>> variablesOf(IRubyObject holder) {
    return holder.getInstanceVariables().getInstanceVariableList();
  }

  private void replaceIn(IRubyObject holder, PlainValues values) {
    // In a block, leave the containers of a shared holder as they are. Another thread may be adding
    // to them, and what it adds would be missing from a copy.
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

  private static boolean takesLocal(FutureProxy future) {
    return !Birth.of(future).isOnDemand();
  }

  /**
   * Whether to await the future in an instance variable. A block shares its request's controller,
   * which goes on making futures. So it awaits only those that were made before it, unless it has
   * made the controller itself.
   */
  private boolean takesVariable(FutureProxy future) {
    return takesLocal(future)
        && (part.owned.get(owner) == RequestPart.Ownership.MADE || Birth.of(future).precedes(part));
  }

  /**
   * Returns the future's value, or raises its failure. A failure that the action has had already,
   * or that would break its error page, gives nil instead. If nothing has read that failure, it is
   * still reported.
   */
  @Override
  public IRubyObject valueOf(FutureProxy future) {
    Cell<IRubyObject> cell = future.cell(host.engine);
    // If the action has had this future's timeout already, do not wait for it again.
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
      // Remember that, so that the next template does not wait for this future again.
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
