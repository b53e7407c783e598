package jfuture.ruby.proxy;

import jfuture.ruby.support.Call;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.internal.runtime.methods.IRMethodArgs;
import org.jruby.runtime.ArgumentDescriptor;
import org.jruby.runtime.Block;
import org.jruby.runtime.Helpers;
import org.jruby.runtime.PositionAware;
import org.jruby.runtime.Signature;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Takes the place of a library's method, and calls it by way of a {@link Detour}. It has no
 * parameters of its own, so arguments, keywords and the block reach the original as they were
 * given, whatever that takes. It adds no frame, and unlike a prepended module it cannot loop with
 * another gem's alias of the method.
 */
public sealed class StandIn extends DynamicMethod implements IRMethodArgs {
  /** What happens around the call. It may run Ruby code at any point. */
  public interface Detour {
    IRubyObject around(Call call, Original original);

    /**
     * Whether the detour has nothing to do for this call. The call then goes straight to the
     * original. This must run no Ruby code.
     */
    default boolean letsPass(ThreadContext context) {
      return false;
    }

    /** The same, for a detour that goes by the receiver. */
    default boolean letsPassFor(ThreadContext context, IRubyObject self) {
      return letsPass(context);
    }
  }

  /** The method that was replaced, as one call sees it. */
  public record Original(DynamicMethod method, RubyModule module, String name, int callInfo) {
    public IRubyObject call(Call call) {
      // Restore JRuby's flags for keywords, because any Ruby code that the detour ran has
      // overwritten them.
      call.context().callInfo = callInfo;
      return method.call(call.context(), call.self(), module, name, call.args(), call.block());
    }
  }

  // The method that was replaced. getRealMethod does not return it, because JRuby would bind
  // aliases to it, and those would bypass the stand-in.
  final DynamicMethod original;
  private final Detour detour;

  private StandIn(DynamicMethod original, Detour detour) {
    super(original.getImplementationClass(), original.getVisibility(), original.getName());
    this.original = original;
    this.detour = detour;
    setDefinedClass(original.getDefinedClass());
    setIsBuiltin(original.isBuiltin());
  }

  public static StandIn of(DynamicMethod original, Detour detour) {
    return original.getRealMethod() instanceof PositionAware
        ? new Located(original, detour)
        : new StandIn(original, detour);
  }

  /** The method that a stand-in has replaced, or the method itself. */
  public static DynamicMethod originalOf(DynamicMethod method) {
    return method instanceof StandIn standIn ? standIn.original.getRealMethod() : method;
  }

  /** Raises a NameError unless the owner itself has the method. A second call changes nothing. */
  public static void install(RubyModule owner, String name, Detour detour) {
    DynamicMethod method = owner.getMethodLocation().retrieveMethod(name);
    if (method == null || method.isUndefined()) {
      throw owner.getRuntime().newNameError(owner + " has no method " + name, name);
    }
    if (!(method instanceof StandIn earlier && earlier.detour.equals(detour))) {
      owner.addMethodInternal(name, of(method, detour));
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
    int callInfo = ThreadContext.resetCallInfo(context);
    return detour.around(
        new Call(context, self, args, block), new Original(original, module, name, callInfo));
  }

  // The common arities are spelled out, so that a call without futures allocates nothing here.

  @Override
  public IRubyObject call(
      ThreadContext context, IRubyObject self, RubyModule module, String name, Block block) {
    return detour.letsPassFor(context, self)
        ? original.call(context, self, module, name, block)
        : call(context, self, module, name, IRubyObject.NULL_ARRAY, block);
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      IRubyObject self,
      RubyModule module,
      String name,
      IRubyObject first,
      Block block) {
    return detour.letsPassFor(context, self)
        ? original.call(context, self, module, name, first, block)
        : call(context, self, module, name, new IRubyObject[] {first}, block);
  }

  @Override
  public IRubyObject call(
      ThreadContext context,
      IRubyObject self,
      RubyModule module,
      String name,
      IRubyObject first,
      IRubyObject second,
      Block block) {
    return detour.letsPassFor(context, self)
        ? original.call(context, self, module, name, first, second, block)
        : call(context, self, module, name, new IRubyObject[] {first, second}, block);
  }

  /** Passes a later ruby2_keywords on to the original method. */
  @Override
  public void setRuby2Keywords() {
    original.setRuby2Keywords();
  }

  @Override
  public Signature getSignature() {
    return original.getRealMethod().getSignature();
  }

  @Override
  public ArgumentDescriptor[] getArgumentDescriptors() {
    return Helpers.methodToArgumentDescriptors(original.getRealMethod());
  }

  @Override
  public DynamicMethod dup() {
    DynamicMethod copy = of(original, detour);
    copy.setVisibility(getVisibility());
    return copy;
  }

  /** Answers {@code source_location} as the original does. */
  private static final class Located extends StandIn implements PositionAware {
    Located(DynamicMethod original, Detour detour) {
      super(original, detour);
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
}
