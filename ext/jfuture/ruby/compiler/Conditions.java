package jfuture.ruby.compiler;

import java.util.List;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.natives.CollectionMethods;
import jfuture.ruby.proxy.FutureProxy;
import jfuture.ruby.proxy.StandIn;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.Ruby;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.RubyString;
import org.jruby.compiler.Compilable;
import org.jruby.exceptions.RaiseException;
import org.jruby.ir.builder.IRBuilderFactory;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;
import org.jruby.util.cli.Options;

/** Extends one runtime's compiler, and checks that it works. */
public final class Conditions {
  private static final String PROPERTY = "j_future.conditions";

  /** Its method takes futures of nil and of :a, and is true if each kind of look saw the value. */
  private static final String PROBE =
      """
      ::Class.new(::BasicObject) do
        def probe(none, name)
          return false if none

          none&.size.nil? && :a == name && { name => 1 }[:a] && [:a].count(*[name]) == 1
        end
      end.new
      """;

  private Conditions() {}

  /**
   * Raises a LoadError if futures could give wrong answers in this runtime. The Ruby file that is
   * running must be one in the gem's own folder.
   */
  public static void install(
      ThreadContext context, RubyClass futureClass, RubyModule natives, BuiltCode earlier) {
    Ruby runtime = context.runtime;
    Definitions functions = Definitions.functionsOf(natives).action("loaded", 0, 0, call -> {});
    String wanted = System.getProperty(PROPERTY, "true");
    if (wanted.equals("false")) {
      return;
    }
    if (!wanted.equals("true")) {
      throw runtime.newLoadError(PROPERTY + " must be true or false, not \"" + wanted + "\"");
    }
    try {
      refuseOtherBuilders(runtime);
      String loader = context.getCurrentStaticScope().getFile();
      String ownFolder = loader.substring(0, loader.lastIndexOf('/') + 1);
      runtime.getIRManager().setBuilderFactory(new AwaitingBuilder.Factory(ownFolder));
      check(context, futureClass);
      MainScript script = MainScript.find(context, earlier);
      if (script != null) {
        functions.action("loaded", 0, 0, call -> script.takeOver(call.context()));
      }
      EarlierCode.rewrite(runtime, earlier);
      CollectionMethods.install(context, natives);
      StandIn.install(runtime.getKernel(), "load", Conditions::loadSource);
      StandIn.install(runtime.getKernel().getSingletonClass(), "load", Conditions::loadSource);
    } catch (RuntimeException | LinkageError e) {
      throw refusal(runtime, e instanceof IllegalStateException ? e.getMessage() : e.toString());
    }
  }

  public static boolean isOn(Ruby runtime) {
    return runtime.getIRManager().getBuilderFactory() instanceof AwaitingBuilder.Factory;
  }

  /** There is room for one. It never runs if conditions are off. */
  public static void addPass(Ruby runtime, Pass pass) {
    if (runtime.getIRManager().getBuilderFactory() instanceof AwaitingBuilder.Factory factory) {
      factory.pass = pass;
    }
  }

  /** A file from jrubyc holds finished instructions, which no builder sees. */
  private static IRubyObject loadSource(Call call, StandIn.Original original) {
    if (call.args().length > 0
        && call.arg(0) instanceof RubyString path
        && path.toString().endsWith(".class")) {
      throw refusal(
          call.context().runtime, path + " was compiled by jrubyc, without waits. Load its source");
    }
    return original.call(call);
  }

  private static RaiseException refusal(Ruby runtime, @Nullable String reason) {
    return runtime.newLoadError(
        "j_future cannot make conditions wait on JRuby %s: %s. Set the Java property %s=false"
                .formatted(runtime.getObject().getConstant("JRUBY_VERSION"), reason, PROPERTY)
            + " to run without that. `if future` is then always true, so await each future that is"
            + " tested, compared or passed to a library.");
  }

  private static void refuseOtherBuilders(Ruby runtime) {
    Class<?> factory = runtime.getIRManager().getBuilderFactory().getClass();
    if (factory != IRBuilderFactory.class) {
      throw new IllegalStateException(
          "it extends only the default parser's compiler, and not " + factory.getName());
    }
    for (var option :
        List.of(Options.AOT_LOADCLASSES, Options.COMPILE_CACHE_CLASSES, Options.IR_READING)) {
      if (option.load()) {
        throw new IllegalStateException(
            option.propertyName() + " loads code that was compiled ahead of time, without waits");
      }
    }
  }

  private static void check(ThreadContext context, RubyClass futureClass) {
    Ruby runtime = context.runtime;
    IRubyObject[] futures = {
      FutureProxy.ofValue(futureClass, context.nil),
      FutureProxy.ofValue(futureClass, runtime.newSymbol("a"))
    };
    IRubyObject probe = runtime.evalScriptlet(PROBE);
    if (probe.callMethod(context, "probe", futures) != context.tru) {
      throw new IllegalStateException("interpreted code took a future for another value");
    }
    if (probe.getMetaClass().searchMethod("probe") instanceof Compilable<?> method) {
      runtime.getJITCompiler().getTaskFor(context, method).run();
      if (probe.callMethod(context, "probe", futures) != context.tru) {
        throw new IllegalStateException("compiled code took a future for another value");
      }
    }
  }
}
