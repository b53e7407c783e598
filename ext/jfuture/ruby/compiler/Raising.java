package jfuture.ruby.compiler;

import org.jruby.ir.instructions.BFalseInstr;
import org.jruby.ir.instructions.BNilInstr;
import org.jruby.ir.instructions.BTrueInstr;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.operands.Label;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Variable;
import org.jruby.ir.transformations.inlining.CloneInfo;

/**
 * JRuby's branches and its copy, for an operand that may raise a future's failure. JRuby compiles
 * no rescue or ensure around an instruction unless that says it can raise.
 */
public final class Raising {
  private Raising() {}

  static final class IfTrue extends BTrueInstr {
    IfTrue(Label target, Operand value) {
      super(target, value);
    }

    @Override
    public boolean canRaiseException() {
      return true;
    }

    @Override
    public Instr clone(CloneInfo info) {
      return new IfTrue(info.getRenamedLabel(getJumpTarget()), getArg1().cloneForInlining(info));
    }
  }

  static final class IfFalse extends BFalseInstr {
    IfFalse(Label target, Operand value) {
      super(target, value);
    }

    @Override
    public boolean canRaiseException() {
      return true;
    }

    @Override
    public Instr clone(CloneInfo info) {
      return new IfFalse(info.getRenamedLabel(getJumpTarget()), getArg1().cloneForInlining(info));
    }
  }

  static final class IfNil extends BNilInstr {
    IfNil(Label target, Operand value) {
      super(target, value);
    }

    @Override
    public boolean canRaiseException() {
      return true;
    }

    @Override
    public Instr clone(CloneInfo info) {
      return new IfNil(info.getRenamedLabel(getJumpTarget()), getArg1().cloneForInlining(info));
    }
  }

  public static final class Copy extends CopyInstr {
    public Copy(Variable result, Operand source) {
      super(result, source);
    }

    @Override
    public boolean canRaiseException() {
      return true;
    }

    @Override
    public Instr clone(CloneInfo info) {
      return new Copy(info.getRenamedVariable(getResult()), getSource().cloneForInlining(info));
    }
  }
}
