package jfuture.ruby.proxy;

import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.internal.runtime.methods.IRMethodArgs;
import org.jruby.runtime.ArgumentDescriptor;
import org.jruby.runtime.Block;
import org.jruby.runtime.PositionAware;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Stands in for a library's Ruby method, and gives it {@link PlainValues} for arguments. It adds no
 * frame, and unlike a prepended module it cannot loop with another gem's alias of the method.
 */
public final class StandIn extends DynamicMethod implements IRMethodArgs, PositionAware {
  // Not given as getRealMethod: JRuby binds aliases to that, which would pass this one by.
  private final DynamicMethod original;

  private StandIn(DynamicMethod original) {
    super(original.getImplementationClass(), original.getVisibility(), original.getName());
    this.original = original;
    setDefinedClass(original.getDefinedClass());
  }

  /** Leaves alone a method that takes no argument, or that is not written in Ruby. */
  public static void install(RubyModule owner, String name) {
    DynamicMethod method = owner.getMethodLocation().retrieveMethod(name);
    if (method != null
        && !(method instanceof StandIn)
        && method.getRealMethod() instanceof PositionAware
        && method.getRealMethod() instanceof IRMethodArgs described
        && !described.getSignature().equals(Signature.NO_ARGUMENTS)) {
      owner.addMethodInternal(name, new StandIn(method));
    }
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      IRubyObject self,
      RubyModule module,
      String name,
      IRubyObject[] args,
      Block block) {
    IRubyObject[] plain = args;
    for (int i = 0; i < args.length; i++) {
      IRubyObject value = PlainValues.of(context, args[i]);
      if (value != args[i]) {
        // The array is the caller's, and most calls have no future.
        plain = plain == args ? args.clone() : plain;
        plain[i] = value;
      }
    }
    return original.call(context, self, module, name, plain, block);
  }

  /** A ruby2_keywords that comes later must reach the original. */
  @Override
  public void setRuby2Keywords() {
    original.setRuby2Keywords();
  }

  @Override
  public DynamicMethod dup() {
    DynamicMethod copy = new StandIn(original);
    copy.setVisibility(getVisibility());
    return copy;
  }

  @Override
  public Signature getSignature() {
    return ((IRMethodArgs) original.getRealMethod()).getSignature();
  }

  @Override
  public ArgumentDescriptor[] getArgumentDescriptors() {
    return ((IRMethodArgs) original.getRealMethod()).getArgumentDescriptors();
  }

  @Override
  public String getFile() {
    return ((PositionAware) original.getRealMethod()).getFile();
  }

  @Override
  public int getLine() {
    return ((PositionAware) original.getRealMethod()).getLine();
  }
}
