package jfuture.ruby.race;

import static org.jruby.util.CodegenUtils.ci;
import static org.jruby.util.CodegenUtils.p;
import static org.jruby.util.CodegenUtils.sig;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.Bytecode;
import org.jruby.compiler.impl.SkinnyMethodAdapter;
import org.jruby.ir.IRVisitor;
import org.jruby.ir.operands.LocalVariable;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.OperandType;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.Variable;
import org.jruby.ir.targets.JVMVisitor;
import org.jruby.ir.transformations.inlining.CloneInfo;
import org.jruby.parser.StaticScope;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.builtin.IRubyObject;

/** An operand that calls {@link Probes}, whether its code is interpreted or compiled. */
final class Probe extends Operand {
  private final Probes.Action action;

  /** For a local variable this is the variable, which JRuby's passes may give another depth. */
  private final @Nullable Operand first;

  private final @Nullable Operand second;
  private final Site site;
  private final int marks;

  Probe(Probes.Action action, @Nullable Operand first, @Nullable Operand second, Site site) {
    this.action = action;
    this.first = first;
    this.second = second;
    this.site = site;
    int depth = isLocal() && first instanceof LocalVariable local ? local.getScopeDepth() : 0;
    this.marks = site.marks() | (depth << Site.DEPTH_SHIFT);
  }

  private boolean isLocal() {
    return action == Probes.Action.LOCAL;
  }

  @Override
  public Object retrieve(
      ThreadContext context,
      IRubyObject self,
      StaticScope scope,
      DynamicScope locals,
      Object[] temporaries) {
    Object one =
        isLocal()
            ? locals
            : first == null ? null : first.retrieve(context, self, scope, locals, temporaries);
    Object two = second == null ? null : second.retrieve(context, self, scope, locals, temporaries);
    return Probes.run(context, action, one, two, site.name(), site.label(), site.place(), marks);
  }

  @Override
  public void visit(IRVisitor visitor) {
    if (!(visitor instanceof JVMVisitor compiler)) {
      return;
    }
    SkinnyMethodAdapter code = Bytecode.of(compiler);
    Bytecode.loadContext(compiler);
    code.getstatic(p(Probes.Action.class), action.name(), ci(Probes.Action.class));
    if (isLocal()) {
      Bytecode.loadLocals(compiler);
    } else {
      load(compiler, code, first);
    }
    load(compiler, code, second);
    List.of(site.name(), site.label(), site.place()).forEach(code::ldc);
    code.pushInt(marks);
    Class<?> text = String.class;
    code.invokestatic(
        p(Probes.class),
        "run",
        sig(
            IRubyObject.class,
            ThreadContext.class,
            Probes.Action.class,
            Object.class,
            Object.class,
            text,
            text,
            text,
            int.class));
  }

  private static void load(
      JVMVisitor compiler, SkinnyMethodAdapter code, @Nullable Operand operand) {
    if (operand == null) {
      code.aconst_null();
    } else {
      compiler.visit(operand);
    }
  }

  @Override
  public void addUsedVariables(List<Variable> used) {
    for (Operand operand : new Operand[] {first, second}) {
      // Self is always there, also in code that has no instruction to receive it.
      if (operand != null && !(operand instanceof Self)) {
        operand.addUsedVariables(used);
      }
    }
  }

  /** A local variable may be renamed, but must not be replaced by its value. */
  @Override
  public Operand getSimplifiedOperand(Map<Operand, Operand> values, boolean force) {
    return isLocal() && !force ? this : renamed(part -> part.getSimplifiedOperand(values, force));
  }

  @Override
  public Operand cloneForInlining(CloneInfo info) {
    return renamed(part -> part.cloneForInlining(info));
  }

  private Probe renamed(UnaryOperator<Operand> rename) {
    return new Probe(
        action,
        first == null ? null : rename.apply(first),
        second == null ? null : rename.apply(second),
        site);
  }

  @Override
  public OperandType getOperandType() {
    return OperandType.NIL;
  }

  @Override
  public String toString() {
    return "probe(" + action + ", " + first + ", " + second + ", " + site + ")";
  }
}
