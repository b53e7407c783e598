package jfuture.ruby;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jruby.RubyClass;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A {@code method_missing} that installs a real method for each name on first use, so that later
 * calls skip it and JRuby's call sites can cache them.
 */
final class MethodInstaller {
  /** Names can come from outside, and methods are never collected. Later names are just slower. */
  private static final int MAX_INSTALLED = 4096;

  private final RubyClass owner;
  private final Map<String, DynamicMethod> neverInstalled;
  private final Function<String, DynamicMethod> lasting;
  private final Function<String, DynamicMethod> forOneCall;
  private final AtomicInteger installed = new AtomicInteger();

  private MethodInstaller(
      RubyClass owner,
      Map<String, DynamicMethod> neverInstalled,
      Function<String, DynamicMethod> lasting,
      Function<String, DynamicMethod> forOneCall) {
    this.owner = owner;
    this.neverInstalled = neverInstalled;
    this.lasting = lasting;
    this.forOneCall = forOneCall;
  }

  static void define(
      RubyClass owner,
      Map<String, DynamicMethod> neverInstalled,
      Function<String, DynamicMethod> lasting,
      Function<String, DynamicMethod> forOneCall) {
    Definitions.methodsOf(owner)
        .defineForwarding(
            "method_missing",
            1,
            new MethodInstaller(owner, neverInstalled, lasting, forOneCall)::call);
  }

  private IRubyObject call(
      ThreadContext context, IRubyObject self, IRubyObject[] args, Block block) {
    String name = args[0].asJavaString();
    DynamicMethod method = neverInstalled.get(name);
    // A name that is defined yet missing is a private one, such as initialize: it must stay.
    if (method == null
        && installed.get() < MAX_INSTALLED
        && owner.searchMethod(name).isUndefined()) {
      installed.incrementAndGet();
      Definitions.methodsOf(owner).add(name, lasting.apply(name));
    }
    return (method != null ? method : forOneCall.apply(name))
        .call(context, self, owner, name, Arrays.copyOfRange(args, 1, args.length), block);
  }
}
