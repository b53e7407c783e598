package jfuture.ruby.proxy;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import jfuture.ruby.support.Call;
import jfuture.ruby.support.Definitions;
import org.jruby.RubyClass;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * A {@code method_missing} that installs a real method for each name on first use, so that later
 * calls skip it and JRuby's call sites can cache them.
 */
public record MethodInstaller(
    RubyClass owner,
    Map<String, DynamicMethod> neverInstalled,
    Function<String, DynamicMethod> lasting,
    Function<String, DynamicMethod> forOneCall) {
  /**
   * The most methods that are installed. Method names can come from user input, and a method is
   * never garbage collected. Further names still work, but more slowly.
   */
  private static final int MAX_INSTALLED = 4096;

  public void define() {
    AtomicInteger installed = new AtomicInteger();
    new Definitions(owner).defineForwarding("method_missing", 1, call -> answer(call, installed));
  }

  private IRubyObject answer(Call call, AtomicInteger installed) {
    String name = call.arg(0).asJavaString();
    DynamicMethod method = neverInstalled.get(name);
    // A method that is defined and still reaches method_missing is a private one, such as
    // initialize. It must not be replaced.
    if (method == null
        && installed.get() < MAX_INSTALLED
        && owner.searchMethod(name).isUndefined()) {
      installed.incrementAndGet();
      new Definitions(owner).add(name, lasting.apply(name));
    }
    IRubyObject[] args = Arrays.copyOfRange(call.args(), 1, call.args().length);
    return (method != null ? method : forOneCall.apply(name))
        .call(call.context(), call.self(), owner, name, args, call.block());
  }
}
