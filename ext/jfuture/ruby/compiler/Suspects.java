package jfuture.ruby.compiler;

import java.util.BitSet;
import java.util.List;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.ResultInstr;
import org.jruby.ir.operands.Hash;
import org.jruby.ir.operands.LocalVariable;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.TemporaryLocalVariable;
import org.jruby.ir.operands.Variable;
import org.jruby.util.KeyValuePair;

/** The operands of one scope that may be futures. The others need no check. */
final class Suspects {
  // Both are sets of temporaries. One that is assigned in several places is in a set if any of
  // those puts it there.
  private final BitSet futures = new BitSet();
  private final BitSet holders = new BitSet();

  Suspects(List<Instr> instructions) {
    for (Instr instruction : instructions) {
      if (instruction instanceof ResultInstr assignment
          && assignment.getResult() instanceof TemporaryLocalVariable result) {
        if (mayGiveFuture(instruction)) {
          futures.set(result.offset);
        }
        if (!isHashOfLiterals(instruction)) {
          holders.set(result.offset);
        }
      }
    }
  }

  boolean mayBeFuture(Operand operand) {
    return isIn(futures, operand);
  }

  boolean mayHoldFuture(Operand operand) {
    return operand instanceof Hash || isIn(holders, operand);
  }

  private static boolean isIn(BitSet temporaries, Operand operand) {
    if (operand instanceof TemporaryLocalVariable temporary) {
      return switch (temporary.getType()) {
        case LOCAL, CLOSURE -> temporaries.get(temporary.offset);
        default -> false;
      };
    }
    return operand instanceof LocalVariable && !(operand instanceof Self);
  }

  private static boolean mayGiveFuture(Instr instruction) {
    return switch (instruction.getOperation()) {
      case COPY -> ((CopyInstr) instruction).getSource() instanceof Variable;
      case BUILD_COMPOUND_STRING,
          BUILD_COMPOUND_ARRAY,
          BUILD_DREGEXP,
          BUILD_RANGE,
          LAMBDA,
          BLOCK_GIVEN,
          RESCUE_EQQ ->
          false;
      default -> true;
    };
  }

  private static boolean isHashOfLiterals(Instr instruction) {
    if (!(instruction instanceof CopyInstr copy && copy.getSource() instanceof Hash hash)) {
      return false;
    }
    for (KeyValuePair<Operand, Operand> pair : hash.pairs) {
      if (pair.getValue() instanceof Variable) {
        return false;
      }
    }
    return true;
  }
}
