package jfuture.ruby.compiler;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import jfuture.ruby.natives.JavaArguments;
import jfuture.ruby.natives.Place;
import jfuture.ruby.proxy.ProxyMethods;
import org.jruby.ir.IRMethod;
import org.jruby.ir.IRScope;
import org.jruby.ir.instructions.CallBase;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.LabelInstr;
import org.jruby.ir.instructions.OneOperandBranchInstr;
import org.jruby.ir.instructions.RuntimeHelperCall;
import org.jruby.ir.instructions.SearchConstInstr;
import org.jruby.ir.instructions.SearchModuleForConstInstr;
import org.jruby.ir.operands.Hash;
import org.jruby.ir.operands.Label;
import org.jruby.ir.operands.NullBlock;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.Splat;
import org.jruby.ir.operands.Symbol;
import org.jruby.runtime.CallType;
import org.jruby.runtime.ThreadContext;
import org.jruby.util.KeyValuePair;

/** Finds the operands of one scope that Ruby looks at, and makes them wait for a future. */
record Rewriter(List<Instr> instructions, Suspects suspects, boolean isAnswerTested) {
  /**
   * The methods that JRuby's own code calls, and whose answers it tests or takes by their class.
   */
  private static final Set<String> QUESTIONS =
      Set.of(
          """
          == === eql? <=> =~ hash coerce respond_to? respond_to_missing? inspect to_s to_str to_sym
          to_a to_ary to_h to_hash to_i to_int to_f to_r to_c to_proc to_io to_path to_regexp
          deconstruct_keys"""
              .split("\\s"));

  private static final Set<RuntimeHelperCall.Methods> METHOD_LOOKUPS =
      Set.of(
          RuntimeHelperCall.Methods.IS_DEFINED_CALL,
          RuntimeHelperCall.Methods.IS_DEFINED_METHOD,
          RuntimeHelperCall.Methods.IS_DEFINED_CONSTANT_OR_METHOD);

  /** Changes the list in place. A second call changes nothing. */
  static void rewrite(IRScope scope, List<Instr> instructions) {
    boolean isQuestion = scope instanceof IRMethod && QUESTIONS.contains(scope.getId());
    Rewriter rewriter = new Rewriter(instructions, new Suspects(instructions), isQuestion);
    for (int index = 0; index < instructions.size(); index++) {
      rewriter.rewriteAt(index);
    }
  }

  private void rewriteAt(int index) {
    Instr instruction = instructions.get(index);
    if (instruction instanceof CallBase call) {
      rewriteCall(call);
      return;
    }
    switch (instruction.getOperation()) {
      case B_TRUE, B_FALSE, B_NIL -> rewriteBranch(index, (OneOperandBranchInstr) instruction);
      case COPY -> rewriteKeys(index, (CopyInstr) instruction);
      case BUILD_RANGE, RESCUE_EQQ, DEF_CLASS, DEF_MODULE, DEF_META_CLASS, DEF_CLASS_METH ->
          awaitOperands(instruction);
      case SEARCH_MODULE_FOR_CONST -> {
        // A::B is everywhere, and raises a TypeError if A should ever be a future.
        if (!isConstant(instructions.get(Math.max(0, index - 1)))) {
          awaitOperands(instruction);
        }
      }
      case RUNTIME_HELPER -> rewriteDefined((RuntimeHelperCall) instruction);
      case RETURN, NONLOCAL_RETURN -> {
        if (isAnswerTested) {
          awaitOperands(instruction);
        }
      }
      default -> {}
    }
  }

  /** {@code defined?(x.name)} looks the method up without calling x. */
  private void rewriteDefined(RuntimeHelperCall helper) {
    if (METHOD_LOOKUPS.contains(helper.getHelperMethod())
        && suspects.mayBeFuture(helper.getArgs()[0])
        && !(helper.getArgs()[1] instanceof Symbol name
            && ProxyMethods.OWN_METHODS.contains(name.getString()))) {
      helper.setOperand(0, new Awaited(helper.getArgs()[0]));
    }
  }

  private static boolean isConstant(Instr instruction) {
    return instruction instanceof SearchConstInstr
        || instruction instanceof SearchModuleForConstInstr;
  }

  private void awaitOperands(Instr instruction) {
    Operand[] operands = instruction.getOperands();
    for (int i = 0; i < operands.length; i++) {
      if (suspects.mayBeFuture(operands[i])) {
        instruction.setOperand(i, new Awaited(operands[i]));
      }
    }
  }

  private void rewriteBranch(int index, OneOperandBranchInstr branch) {
    Operand tested = branch.getArg1();
    if (!suspects.mayBeFuture(tested) || isJustAwaited(index, tested)) {
      return;
    }
    Label target = branch.getJumpTarget();
    Awaited value = new Awaited(tested);
    Instr rewritten =
        switch (branch.getOperation()) {
          case B_TRUE -> new Raising.IfTrue(target, value);
          case B_FALSE -> new Raising.IfFalse(target, value);
          default -> guardsOwnMethod(index, branch) ? branch : new Raising.IfNil(target, value);
        };
    instructions.set(index, rewritten);
  }

  private boolean isJustAwaited(int index, Operand tested) {
    return index > 0
        && instructions.get(index - 1) instanceof Raising.Copy copy
        && copy.getResult().equals(tested);
  }

  /**
   * Whether the branch is the {@code &.} before one of a future's own methods. That call is the
   * last one before the branch's target, or before the next {@code &.} of its chain.
   */
  private boolean guardsOwnMethod(int index, OneOperandBranchInstr branch) {
    Label target = branch.getJumpTarget();
    boolean isOwn = false;
    for (Instr next : instructions.subList(index + 1, instructions.size())) {
      if ((next instanceof LabelInstr label && label.getLabel().equals(target))
          || (next instanceof OneOperandBranchInstr link && link.getJumpTarget().equals(target))) {
        break;
      }
      if (next instanceof CallBase call) {
        isOwn = ProxyMethods.OWN_METHODS.contains(call.getId());
      }
    }
    return isOwn;
  }

  private void rewriteKeys(int index, CopyInstr copy) {
    if (!(copy.getSource() instanceof Hash hash)) {
      return;
    }
    for (int i = 0; i < hash.pairs.length; i++) {
      KeyValuePair<Operand, Operand> pair = hash.pairs[i];
      if (suspects.mayBeFuture(pair.getKey())) {
        hash.pairs[i] = new KeyValuePair<>(new Awaited(pair.getKey()), pair.getValue());
        instructions.set(index, new Raising.Copy(copy.getResult(), hash));
      }
    }
  }

  private void rewriteCall(CallBase call) {
    boolean isSuper = call.getCallType() == CallType.SUPER;
    Operand receiver = isSuper ? Self.SELF : call.getReceiver();
    int count = call.getArgsCount();
    if (count > 0) {
      int marks =
          (isSuper ? Place.SUPER : 0)
              | (call.getClosureArg() == NullBlock.INSTANCE ? 0 : Place.BLOCK);
      rewriteArguments(call, receiver, marks);
    }
    // A refinement is chosen by the receiver's class, before any method is called.
    if (call.isPotentiallyRefined() && suspects.mayBeFuture(receiver)) {
      call.setOperand(
          0, new AwaitedArgument(receiver, Self.SELF, null, call.getId(), Place.RECEIVER));
    }
  }

  private void rewriteArguments(CallBase call, Operand receiver, int marks) {
    String name = call.getId();
    Operand[] arguments = call.getCallArgs();
    boolean endsInKeywords = (call.getFlags() & ThreadContext.CALL_KEYWORD) != 0;
    boolean hasRest = (call.getFlags() & ThreadContext.CALL_KEYWORD_REST) != 0;
    Operand first =
        JavaArguments.isIndirect(name) && !(arguments[0] instanceof Splat) ? arguments[0] : null;
    for (int i = 0; i < arguments.length; i++) {
      Operand argument = arguments[i];
      int place = Place.of(i, arguments.length, marks);
      if (argument instanceof Splat splat) {
        if (suspects.mayHoldFuture(splat.getArray())) {
          place |= Place.SPLAT | (endsInKeywords ? Place.KEYWORDS : 0);
          argument = new Splat(new AwaitedArgument(splat.getArray(), receiver, null, name, place));
        }
      } else if (endsInKeywords && i == arguments.length - 1) {
        // JRuby 10.1 compiles keywords that are spelled out one by one, and needs their Hash.
        if (argument instanceof Hash spelled && !hasRest) {
          int at = place;
          awaitValues(spelled, value -> new AwaitedArgument(value, receiver, first, name, at));
        } else if (suspects.mayHoldFuture(argument)) {
          argument = new AwaitedArgument(argument, receiver, first, name, place | Place.KEYWORDS);
        }
      } else if (suspects.mayBeFuture(argument)) {
        argument = new AwaitedArgument(argument, receiver, first, name, place);
      }
      // The receiver is operand 0.
      call.setOperand(i + 1, argument);
    }
  }

  private void awaitValues(Hash hash, UnaryOperator<Operand> await) {
    for (int i = 0; i < hash.pairs.length; i++) {
      KeyValuePair<Operand, Operand> pair = hash.pairs[i];
      if (suspects.mayBeFuture(pair.getValue())) {
        hash.pairs[i] = new KeyValuePair<>(pair.getKey(), await.apply(pair.getValue()));
      }
    }
  }
}
