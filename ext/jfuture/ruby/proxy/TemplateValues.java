package jfuture.ruby.proxy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import jfuture.core.cell.Cell;
import jfuture.core.cell.Failure;
import jfuture.core.util.Nullable;
import jfuture.ruby.host.RubyHost;
import jfuture.ruby.request.Birth;
import jfuture.ruby.request.RequestPart;
import jfuture.ruby.support.Hashes;
import org.jruby.RubyHash;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.runtime.builtin.Variable;

/**
 * Puts values in the place of the futures that a template is about to see, so that their failures
 * are raised before it begins. The {@code owner} is the view's controller, or else the view.
 */
public record TemplateValues(
    ThreadContext context, RubyHost host, RequestPart part, IRubyObject owner) {
  /**
   * Replaces the futures in the holders' instance variables with their values. Returns the locals,
   * with their futures replaced too. It looks inside containers only for the page itself, which is
   * rendered once, and only if its request has made a future.
   */
  public IRubyObject settle(List<IRubyObject> holders, IRubyObject locals, boolean isPage) {
    Containers deep = isPage && part.mayHaveFutures() ? new Containers(context) : null;
    List<FutureProxy> futures = new ArrayList<>(0);
    for (IRubyObject holder : holders) {
      variablesOf(holder)
          .forEach(one -> collect(one.getValue(), deep, this::takesVariable, futures));
    }
    Containers.forEachPart(
        context, locals, local -> collect(local, deep, TemplateValues::takesLocal, futures));
    if (futures.isEmpty()) {
      return locals;
    }
    // Wait for the oldest future first, because its failure is the one that the program without
    // futures would have raised.
    futures.sort(Comparator.comparingLong(future -> Birth.of(future).moment()));
    futures.forEach(this::valueOf);
    PlainValues values = deep == null ? null : new PlainValues(context);
    holders.forEach(holder -> replaceIn(holder, values));
    if (!(locals instanceof RubyHash given)) {
      return locals;
    }
    RubyHash plain = (RubyHash) given.dup();
    for (Map.Entry<IRubyObject, IRubyObject> local : Hashes.entries(given)) {
      plain.op_aset(
          context, local.getKey(), replace(local.getValue(), values, TemplateValues::takesLocal));
    }
    return plain;
  }

  private static void collect(
      IRubyObject object,
      @Nullable Containers deep,
      Predicate<FutureProxy> takes,
      List<FutureProxy> found) {
    if (object instanceof FutureProxy future) {
      if (takes.test(future)) {
        found.add(future);
      }
    } else if (deep != null) {
      deep.forEachFuture(object, inner -> collect(inner, null, takes, found));
    }
  }

  private IRubyObject replace(
      IRubyObject object, @Nullable PlainValues deep, Predicate<FutureProxy> takes) {
    PlainValues.Choice choice = future -> takes.test(future) ? valueOf(future) : future;
    if (deep != null) {
      return deep.replace(object, choice);
    }
    return object instanceof FutureProxy future ? choice.apply(future) : object;
  }

  private static List<Variable<IRubyObject>> variablesOf(IRubyObject holder) {
    return holder.getInstanceVariables().getInstanceVariableList();
  }

  private void replaceIn(IRubyObject holder, @Nullable PlainValues deep) {
    // In a block, leave the containers of a shared holder as they are. Another thread may be adding
    // to them, and what it adds would be missing from a copy.
    boolean isShared = part.isBlock() && part.owned.get(holder) == null;
    for (Variable<IRubyObject> variable : variablesOf(holder)) {
      IRubyObject given = variable.getValue();
      IRubyObject plain = replace(given, isShared ? null : deep, this::takesVariable);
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
  private IRubyObject valueOf(FutureProxy future) {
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
