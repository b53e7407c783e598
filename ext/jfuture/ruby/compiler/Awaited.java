package jfuture.ruby.compiler;

import static org.jruby.util.CodegenUtils.p;
import static org.jruby.util.CodegenUtils.sig;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import jfuture.ruby.internals.Bytecode;
import jfuture.ruby.proxy.FutureProxy;
import org.jruby.compiler.impl.SkinnyMethodAdapter;
import org.jruby.ir.IRVisitor;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.OperandType;
import org.jruby.ir.operands.TemporaryLocalVariable;
import org.jruby.ir.operands.Variable;
import org.jruby.ir.persistence.IRWriterEncoder;
import org.jruby.ir.targets.JVMVisitor;
import org.jruby.ir.transformations.inlining.CloneInfo;
import org.jruby.parser.StaticScope;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** An operand that gives the value in the place of a future. */
class Awaited extends Operand {
  final Operand operand;

  /** The operand's place among the temporaries, or -1. It spares the interpreter a virtual call. */
  private final int temporary;

  Awaited(Operand operand) {
    this.operand = operand;
    temporary = operand instanceof TemporaryLocalVariable variable ? variable.offset : -1;
  }

  /** Returns the same check on other variables, for JRuby's passes that rename them. */
  Operand renamed(UnaryOperator<Operand> rename) {
    return new Awaited(rename.apply(operand));
  }

  final Object unchecked(
      ThreadContext context,
      IRubyObject self,
      StaticScope scope,
      DynamicScope locals,
      Object[] temporaries) {
    Object object = temporary < 0 ? null : temporaries[temporary];
    return object != null ? object : operand.retrieve(context, self, scope, locals, temporaries);
  }

  @Override
  public Object retrieve(
      ThreadContext context,
      IRubyObject self,
      StaticScope scope,
      DynamicScope locals,
      Object[] temporaries) {
    Object object = unchecked(context, self, scope, locals, temporaries);
    return object instanceof FutureProxy future ? FutureProxy.seen(future) : object;
  }

  /**
   * The check is written out at each place, and not called, so that the JVM profiles each place
   * alone. It then compiles nothing but the check where no future has come by.
   */
  @Override
  public final void visit(IRVisitor visitor) {
    operand.visit(visitor);
    if (visitor instanceof JVMVisitor compiler) {
      SkinnyMethodAdapter code = Bytecode.of(compiler);
      code.dup();
      compileCheck(code);
      Bytecode.ifTrue(code, () -> compileWait(compiler, code));
    }
  }

  void compileCheck(SkinnyMethodAdapter code) {
    code.instance_of(p(FutureProxy.class));
  }

  void compileWait(JVMVisitor compiler, SkinnyMethodAdapter code) {
    code.invokestatic(p(FutureProxy.class), "seen", sig(IRubyObject.class, IRubyObject.class));
  }

  @Override
  public void addUsedVariables(List<Variable> used) {
    operand.addUsedVariables(used);
  }

  @Override
  public final Operand getSimplifiedOperand(Map<Operand, Operand> values, boolean force) {
    return renamed(part -> part.getSimplifiedOperand(values, force));
  }

  @Override
  public final Operand cloneForInlining(CloneInfo info) {
    return renamed(part -> part.cloneForInlining(info));
  }

  @Override
  public final OperandType getOperandType() {
    return operand.getOperandType();
  }

  /** JRuby's stored form has no room for the check, so jrubyc writes what it would without it. */
  @Override
  public final void encode(IRWriterEncoder encoder) {
    operand.encode(encoder);
  }

  @Override
  public final String toString() {
    return "awaited(" + operand + ")";
  }
}
