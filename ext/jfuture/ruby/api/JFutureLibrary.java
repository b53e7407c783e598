package jfuture.ruby.api;

import jfuture.ruby.binding.Extension;
import jfuture.ruby.proxy.ProxyMethods;
import org.jruby.Ruby;
import org.jruby.runtime.load.Library;

/** The entry point: defines the gem's classes in one JRuby runtime. */
public final class JFutureLibrary implements Library {
  @Override
  public void load(Ruby runtime, boolean wrap) {
    Extension extension = new Extension(runtime);
    ProxyMethods.define(extension.futureClass);
    new FutureFunctions(extension).define();
    new CallbackFunctions(extension).define();
    new CombinatorFunctions(extension).define();
    new BatchFunctions(extension).define();
    new BridgeFunctions(extension).define();
    new ContextFunctions(extension).define();
    new EventFunctions(extension).define();
    new ExecutorFunctions(extension).define();
    new ChannelClass(extension).define();
    new ActorClass(extension).define();
    new FrameworkHooks(extension).define();
    new CarriedEntries().define(extension.natives);
  }
}
