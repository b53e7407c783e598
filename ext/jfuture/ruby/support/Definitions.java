package jfuture.ruby.support;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jruby.Ruby;
import org.jruby.RubyBoolean;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.Block;
import org.jruby.runtime.ObjectAllocator;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.Visibility;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Defines Ruby classes and methods. JRuby 10 deprecates the calls used here, so they stay in this
 * one class. Methods are lambdas, which lets each close over its runtime's state.
 */
public record Definitions(RubyModule owner) {
  public static final int MANY = -1;

  /** A Ruby method written in Java. */
  public interface Native {
    IRubyObject answer(Call call);
  }

  public static Definitions functionsOf(RubyModule module) {
    return new Definitions(module.getSingletonClass());
  }

  public static RubyClass topLevelClass(Ruby runtime, String name, ObjectAllocator allocator) {
    return runtime.defineClass(name, runtime.getBasicObject(), allocator);
  }

  static RubyClass nestedClass(
      RubyModule parent, String name, RubyClass superclass, ObjectAllocator allocator) {
    return parent.defineClassUnder(name, superclass, allocator);
  }

  public static RubyClass nestedClass(RubyModule parent, String name, RubyClass superclass) {
    return nestedClass(parent, name, superclass, superclass.getAllocator());
  }

  public static RubyModule privateModule(RubyModule parent, String name) {
    RubyModule module = parent.defineModuleUnder(name);
    hide(parent, name);
    return module;
  }

  public Definitions include(RubyModule module) {
    owner.includeModule(module);
    return this;
  }

  static void hide(RubyModule parent, String constant) {
    Ruby runtime = parent.getRuntime();
    parent.callMethod(runtime.getCurrentContext(), "private_constant", runtime.newSymbol(constant));
  }

  /**
   * Defines a method that does not pass keywords on. It gets any keywords as a Hash in the last
   * argument.
   */
  public Definitions define(String name, int minArgs, int maxArgs, Native body) {
    return add(name, method(name, minArgs, maxArgs, false, body));
  }

  /** For a method that returns nil. */
  public Definitions action(String name, int minArgs, int maxArgs, Consumer<Call> body) {
    Native thenNil =
        call -> {
          body.accept(call);
          return call.context().nil;
        };
    return define(name, minArgs, maxArgs, thenNil);
  }

  /** For a method that returns true or false. */
  public Definitions question(String name, int minArgs, int maxArgs, Predicate<Call> body) {
    return define(
        name, minArgs, maxArgs, call -> RubyBoolean.newBoolean(call.context(), body.test(call)));
  }

  public Definitions definePrivate(String name, int minArgs, int maxArgs, Native body) {
    DynamicMethod method = method(name, minArgs, maxArgs, false, body);
    method.setVisibility(Visibility.PRIVATE);
    return add(name, method);
  }

  /**
   * Makes a method that passes keywords on to another. It must keep or clear JRuby's flags for
   * keywords itself.
   */
  public DynamicMethod forwarding(String name, int minArgs, Native body) {
    return method(name, minArgs, MANY, true, body);
  }

  public Definitions defineForwarding(String name, int minArgs, Native body) {
    return add(name, forwarding(name, minArgs, body));
  }

  public Definitions add(String name, DynamicMethod method) {
    if (name.equals("initialize") || name.equals("method_missing")) {
      method.setVisibility(Visibility.PRIVATE);
    }
    // The internal form also works on a class that the user has frozen.
    owner.addMethodInternal(name, method);
    return this;
  }

  private DynamicMethod method(
      String name, int minArgs, int maxArgs, boolean forwards, Native body) {
    return new DynamicMethod(owner, Visibility.PUBLIC, name) {
      @Override
      public IRubyObject call(
          ThreadContext context,
          IRubyObject self,
          RubyModule module,
          String calledAs,
          IRubyObject[] args,
          Block block) {
        if (!forwards) {
          context.callInfo = 0;
        }
        if (args.length < minArgs || (maxArgs != MANY && args.length > maxArgs)) {
          throw context.runtime.newArgumentError(args.length, minArgs, maxArgs);
        }
        return body.answer(new Call(context, self, args, block));
      }

      @Override
      public DynamicMethod dup() {
        return new Definitions(getImplementationClass())
            .method(getName(), minArgs, maxArgs, forwards, body);
      }
    };
  }
}
