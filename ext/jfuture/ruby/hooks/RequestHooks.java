package jfuture.ruby.hooks;

import java.util.List;
import jfuture.ruby.binding.Extension;
import jfuture.ruby.context.Propagation;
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
    return (context, work) -> requests.runBlock(origin, () -> work.apply(context));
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
        .define("await_for_template", 2, Definitions.MANY, this::awaitForTemplate);
  }

  /**
   * Awaits the futures that a template is about to see. The arguments are the controller or view,
   * the locals, and the objects whose instance variables are to be awaited.
   */
  private IRubyObject awaitForTemplate(Call call) {
    List<IRubyObject> holders = List.of(call.args()).subList(2, call.args().length);
    return new TemplateValues(call.context(), extension.host, part(call), call.arg(0))
        .settle(holders, call.arg(1));
  }

  private void defineOwning(Definitions natives) {
    natives.action("claim_copy", 1, 1, call -> part(call).owned.put(call.arg(0), Ownership.COPIED));
    MethodHooks.defineHook(natives, "claim_in_blocks", call -> inBlocks(this::claimInBlock));
    MethodHooks.defineHook(
        natives, "divert_in_blocks", call -> inBlocks(divertInBlocks(call.proc())));
    MethodHooks.defineHook(natives, "note_as_view", call -> this::noteAsView);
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

  /** Notes the receiver under :view in the current part's notes, for as long as the call lasts. */
  private IRubyObject noteAsView(Call call, StandIn.Original original) {
    RubyHash notes = part(call).notes(extension.runtime);
    IRubyObject key = extension.runtime.newSymbol("view");
    IRubyObject outer = notes.op_aref(call.context(), key);
    notes.fastASet(key, call.self());
    try {
      return original.call(call);
    } finally {
      notes.fastASet(key, outer);
    }
  }
}
