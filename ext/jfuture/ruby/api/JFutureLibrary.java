package jfuture.ruby.api;

import jfuture.ruby.binding.Extension;
import jfuture.ruby.compiler.Conditions;
import jfuture.ruby.hooks.DatabaseHooks;
import jfuture.ruby.hooks.FrameworkHooks;
import jfuture.ruby.hooks.LockHooks;
import jfuture.ruby.hooks.MethodHooks;
import jfuture.ruby.hooks.RequestHooks;
import jfuture.ruby.hooks.StateHooks;
import jfuture.ruby.hooks.TestingHooks;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.internals.JrubyFields;
import jfuture.ruby.proxy.ProxyMethods;
import jfuture.ruby.support.Definitions;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.load.Library;

/** The entry point: defines the gem's classes in one JRuby runtime. */
public final class JFutureLibrary implements Library {
  @Override
  public void load(Ruby runtime, boolean wrap) {
    JrubyFields.check(runtime);
    ThreadContext context = runtime.getCurrentContext();
    BuiltCode earlier = BuiltCode.find(context);
    Extension extension = new Extension(runtime, earlier);
    RubyClass type = extension.futureClass;
    Definitions methods = new Definitions(type);
    Definitions functions = Definitions.functionsOf(type);
    Definitions natives = Definitions.functionsOf(extension.natives);
    ProxyMethods.define(type);
    new FutureFunctions(extension).define(methods, functions);
    new CallbackFunctions(extension).define(methods, functions);
    new CombinatorFunctions(extension).define(functions);
    new BatchFunctions(extension).define(functions);
    new BridgeFunctions(extension).define(functions, natives);
    new ContextFunctions(extension).define(functions);
    new EventFunctions(extension).define(functions, natives);
    new ExecutorFunctions(extension).define(natives);
    new DebugFunctions(extension).define(functions, natives);
    new ChannelClass(extension).define();
    new ActorClass(extension).define();
    new FrameworkHooks(extension).define(natives);
    MethodHooks.define(natives);
    new TestingHooks(extension).define(natives);
    new RequestHooks(extension, extension.host.requests).define(natives);
    new StateHooks(extension).define(natives);
    new DatabaseHooks(extension).define(natives);
    new LockHooks(extension).define(natives);
    Conditions.install(context, type, extension.natives, earlier);
  }
}
