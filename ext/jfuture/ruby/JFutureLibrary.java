package jfuture.ruby;

import org.jruby.Ruby;
import org.jruby.runtime.load.Library;

/** The entry point: defines the gem's classes in one JRuby runtime. */
public final class JFutureLibrary implements Library {
  @Override
  public void load(Ruby runtime, boolean wrap) {
    Extension extension = new Extension(runtime);
    ProxyMethods.define(extension);
    FutureFunctions.define(extension);
    CallbackFunctions.define(extension);
    CombinatorFunctions.define(extension);
    BatchFunctions.define(extension);
    BridgeFunctions.define(extension);
    ScopeBlock.define(extension);
    ContextFunctions.define(extension);
    ExecutorFunctions.define(extension);
    ChannelClass.define(extension);
    ActorClass.define(extension);
    FrameworkHooks.define(extension);
    CarriedEntries.define(extension);
  }
}
