package jfuture.ruby.hooks;

import java.util.List;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.context.Propagation;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.proxy.StandIn.Detour;
import jfuture.ruby.proxy.TemplateValues;
import jfuture.ruby.request.RequestPart;
import jfuture.ruby.request.RequestPart.Ownership;
import jfuture.ruby.request.Requests;
import jfuture.ruby.request.WriteWatch;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyHash;
import org.jruby.RubyProc;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** The private functions through which the Railtie uses {@link Requests}. */
public record RequestHooks(Extension extension, Requests requests) {
  public void define(Definitions natives) {
    natives
        .action("track_requests", 0, 0, call -> track())
        .action("begin_request", 0, 0, call -> requests.begin())
        .action("end_request", 0, 0, call -> requests.end())
        .define("request_number", 0, 0, call -> extension.runtime.newFixnum(part(call).request))
        .define("notes", 0, 0, call -> part(call).notes(extension.runtime));
    defineCaches(natives);
    defineTemplates(natives);
    defineOwning(natives);
  }

  private RequestPart part(Call call) {
    return requests.current(call.context());
  }

  private void track() {
    requests.turnOn();
    extension.propagation.set(Propagation.Layer.FRAMEWORK, "request", this::capture);
  }

  private Propagation.Carried capture(ThreadContext unused) {
    Requests.Origin origin = requests.origin();
    return (context, work) -> requests.runBlock(origin, () -> handOn(work.apply(context)));
  }

  /** A future that a block returns is about to be followed, and so is no leftover of the block. */
  private IRubyObject handOn(IRubyObject result) {
    if (result instanceof FutureProxy future && future.isInitialized()) {
      future.cell(extension.engine).markConsumed();
    }
    return result;
  }

  /**
   * Defines the functions that track writes. Each takes the kind of cache, which is :query or
   * :local.
   */
  private void defineCaches(Definitions natives) {
    natives
        .action("note_write", 1, 1, call -> watch(call).noteWrite())
        .question("written?", 1, 1, call -> watch(call).hasWritten())
        .define("cache_version", 1, 1, call -> extension.runtime.newFixnum(watch(call).version()));
  }

  private WriteWatch watch(Call call) {
    RequestPart part = part(call);
    return call.arg(0).asJavaString().equals("query") ? part.queryCache : part.localCache;
  }

  private void defineTemplates(Definitions natives) {
    natives
        .action("begin_action", 1, 1, call -> part(call).failures.beginAction(call.arg(0)))
        .action("fail_action", 1, 1, call -> part(call).failures.failAction(call.arg(0)))
        .define("await_for_template", 3, Definitions.MANY, this::awaitForTemplate);
  }

  /**
   * Awaits the futures that a template is about to see. The arguments are the controller or view,
   * the locals, whether it is the page, and the objects whose instance variables are to be awaited.
   */
  private IRubyObject awaitForTemplate(Call call) {
    List<IRubyObject> holders = List.of(call.args()).subList(3, call.args().length);
    return new TemplateValues(call.context(), extension.host, part(call), call.arg(0))
        .settle(holders, call.arg(1), call.arg(2).isTrue());
  }

  private void defineOwning(Definitions natives) {
    natives.action("claim_copy", 1, 1, call -> part(call).owned.put(call.arg(0), Ownership.COPIED));
    MethodHooks.defineHook(natives, "claim_in_blocks", call -> inBlocks(this::claimInBlock));
    MethodHooks.defineHook(
        natives, "divert_in_blocks", call -> inBlocks(divertInBlocks(call.proc())));
    MethodHooks.defineHook(natives, "note_as_view", call -> noteAs("view"));
    MethodHooks.defineHook(natives, "note_as_page", call -> noteAs("page"));
    natives.question("same?", 2, 2, call -> call.arg(0) == call.arg(1));
    natives.action("choose_self", 0, 0, call -> part(call).chooseSelf = call.proc());
  }

  private Detour inBlocks(Detour detour) {
    return new Detour() {
      @Override
      public IRubyObject around(Call call, StandIn.Original original) {
        return letsPass(call.context()) ? original.call(call) : detour.around(call, original);
      }

      @Override
      public boolean letsPass(ThreadContext context) {
        return !requests.current(context).isBlock();
      }
    };
  }

  /**
   * A hook for initialize. It notes that the running block has made this object, and so may use it
   * freely.
   */
  private IRubyObject claimInBlock(Call call, StandIn.Original original) {
    part(call).owned.put(call.self(), Ownership.MADE);
    return original.call(call);
  }

  /**
   * When a block calls the method on an object that it does not own, the call goes to the receiver
   * that {@code choose} returns instead.
   */
  private Detour divertInBlocks(RubyProc choose) {
    return (call, original) -> {
      if (part(call).owned.get(call.self()) != null) {
        return original.call(call);
      }
      IRubyObject receiver = choose.call(call.context(), call.self());
      return original.call(new Call(call.context(), receiver, call.args(), call.block()));
    };
  }

  private Detour noteAs(String name) {
    IRubyObject key = extension.runtime.newSymbol(name);
    return (call, original) -> noting(key, call, original);
  }

  /** Notes the receiver in the current part's notes, for as long as the call lasts. */
  private IRubyObject noting(IRubyObject key, Call call, StandIn.Original original) {
    RubyHash notes = part(call).notes(extension.runtime);
    IRubyObject outer = notes.op_aref(call.context(), key);
    notes.fastASet(key, call.self());
    try {
      return original.call(call);
    } finally {
      notes.fastASet(key, outer);
    }
  }
}
