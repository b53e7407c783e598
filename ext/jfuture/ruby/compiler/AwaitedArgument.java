package jfuture.ruby.compiler;

import static org.jruby.util.CodegenUtils.p;
import static org.jruby.util.CodegenUtils.sig;

import java.util.List;
import java.util.function.UnaryOperator;
import jfuture.core.util.Nullable;
import jfuture.ruby.natives.Elements;
import jfuture.ruby.natives.JavaArguments;
import jfuture.ruby.natives.Place;
import jfuture.ruby.proxy.FutureProxy;
import org.jruby.RubyArray;
import org.jruby.compiler.impl.SkinnyMethodAdapter;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.Variable;
import org.jruby.ir.targets.JVMVisitor;
import org.jruby.parser.StaticScope;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * An argument of a call. If it is a future, or is keywords or a splat that hold one, {@link
 * JavaArguments} decides what the method gets. Only then are the call's other operands read.
 */
final class AwaitedArgument extends Awaited {
  private final Operand receiver;
  private final String name;
  private final int place;

  /** The call's first argument, if that may name the method which is meant, as for send. */
  private final @Nullable Operand first;

  AwaitedArgument(
      Operand argument, Operand receiver, @Nullable Operand first, String name, int place) {
    super(argument);
    this.receiver = receiver;
    this.first = first;
    this.name = name;
    this.place = place;
  }

  @Override
  Operand renamed(UnaryOperator<Operand> rename) {
    return new AwaitedArgument(
        rename.apply(operand),
        rename.apply(receiver),
        first == null ? null : rename.apply(first),
        name,
        place);
  }

  @Override
  public void addUsedVariables(List<Variable> used) {
    super.addUsedVariables(used);
    // Self is always there, also in code that has no instruction to receive it.
    if (!(receiver instanceof Self)) {
      receiver.addUsedVariables(used);
    }
    if (first != null) {
      first.addUsedVariables(used);
    }
  }

  @Override
  public Object retrieve(
      ThreadContext context,
      IRubyObject self,
      StaticScope scope,
      DynamicScope locals,
      Object[] temporaries) {
    Object object = unchecked(context, self, scope, locals, temporaries);
    if (Place.holdsSeveral(place)
        ? !Elements.hasFuture(object)
        : !(object instanceof FutureProxy)) {
      return object;
    }
    return JavaArguments.given(
        (IRubyObject) object,
        (IRubyObject) receiver.retrieve(context, self, scope, locals, temporaries),
        first == null
            ? null
            : (IRubyObject) first.retrieve(context, self, scope, locals, temporaries),
        name,
        place);
  }

  @Override
  void compileCheck(SkinnyMethodAdapter code) {
    if (Place.holdsSeveral(place)) {
      code.invokestatic(p(Elements.class), "hasFuture", sig(boolean.class, Object.class));
    } else {
      super.compileCheck(code);
    }
  }

  @Override
  void compileWait(JVMVisitor compiler, SkinnyMethodAdapter code) {
    compiler.visit(receiver);
    if (first == null) {
      code.aconst_null();
    } else {
      compiler.visit(first);
    }
    code.ldc(name);
    code.pushInt(place);
    Class<?> any = IRubyObject.class;
    code.invokestatic(
        p(JavaArguments.class), "given", sig(any, any, any, any, String.class, int.class));
    if (Place.has(place, Place.SPLAT)) {
      code.checkcast(p(RubyArray.class));
    }
  }
}
