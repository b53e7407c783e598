package jfuture.ruby.compiler;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jfuture.core.util.Nullable;
import org.jruby.Ruby;
import org.jruby.exceptions.MainExitException;
import org.jruby.ir.IRScope;
import org.jruby.ir.IRScriptBody;
import org.jruby.ir.instructions.CallBase;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.JumpInstr;
import org.jruby.ir.instructions.LabelInstr;
import org.jruby.ir.instructions.LineNumberInstr;
import org.jruby.ir.instructions.ResultInstr;
import org.jruby.ir.instructions.SearchConstInstr;
import org.jruby.ir.instructions.SearchModuleForConstInstr;
import org.jruby.ir.interpreter.Interpreter;
import org.jruby.ir.interpreter.InterpreterContext;
import org.jruby.ir.operands.Label;
import org.jruby.ir.operands.Nil;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.ScopeModule;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.Stringable;
import org.jruby.ir.operands.TemporaryLocalVariable;
import org.jruby.ir.operands.Variable;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.Visibility;
import org.jruby.runtime.builtin.IRubyObject;

/** The instructions of a running script that come after the call at an index, and its variables. */
record RestOfScript(DynamicScope locals, int callIndex) {
  private static final Set<String> LOADING = Set.of("require", "require_relative", "load");

  /**
   * Finds the call on that line which has led to the callee, a file or a method. It returns null if
   * that is not certain, or if the script cannot go on from there.
   */
  static @Nullable RestOfScript after(DynamicScope locals, int line, IRScope callee) {
    Instr[] instructions = instructionsOf(locals.getStaticScope().getIRScope());
    boolean isFile = callee instanceof IRScriptBody;
    List<Integer> calls = new ArrayList<>();
    List<Integer> naming = new ArrayList<>();
    int current = 0;
    String text = "";
    for (int i = 0; i < instructions.length; i++) {
      text = lastText(instructions[i], text);
      if (instructions[i] instanceof LineNumberInstr number) {
        current = number.getLineNumber() + 1;
      } else if (instructions[i] instanceof CallBase call
          && current == line
          && (isFile ? LOADING.contains(call.getId()) : call.getId().equals(callee.getId()))) {
        calls.add(i);
        // Bundler.require may share its line with Kernel's.
        if (isFile
            ? stem(text).equals(stem(callee.getFile()))
            : !(call.getReceiver() instanceof Self)) {
          naming.add(i);
        }
      }
    }
    List<Integer> found = calls.size() == 1 ? calls : naming;
    RestOfScript rest = found.size() == 1 ? new RestOfScript(locals, found.get(0)) : null;
    return rest != null && rest.standsAlone() ? rest : null;
  }

  private static String lastText(Instr instruction, String earlier) {
    String text = earlier;
    for (Operand operand : instruction.getOperands()) {
      text = operand instanceof Stringable literal ? literal.getString() : text;
    }
    return text;
  }

  /**
   * Whether the rest needs nothing of the compiled script. That has the temporaries to itself, and
   * would run a rescue or an ensure around the call a second time.
   */
  private boolean standsAlone() {
    List<Instr> instructions = Arrays.asList(instructionsOf(scope()));
    Set<Variable> lost = new HashSet<>();
    for (Instr instruction : instructions.subList(0, callIndex)) {
      if (instruction instanceof ResultInstr assignment
          && assignment.getResult() instanceof TemporaryLocalVariable result
          && !isPrologue(instruction)) {
        lost.add(result);
      }
    }
    return scope().getInterpreterContext().getRescueIPCs()[callIndex] == -1
        && instructions.stream()
            .skip(callIndex + 1L)
            .allMatch(instruction -> Collections.disjoint(lost, instruction.getUsedVariables()));
  }

  private static boolean isPrologue(Instr instruction) {
    return instruction instanceof CopyInstr copy && copy.getSource() instanceof ScopeModule;
  }

  private static Instr[] instructionsOf(IRScope scope) {
    return scope.getInterpreterContext().getInstructions();
  }

  private static String stem(String path) {
    return new File(path).getName().replace(".rb", "");
  }

  /** Whether the scope or one inside it, as far as that is built, uses the constant JFuture. */
  static boolean namesTheGem(IRScope scope) {
    InterpreterContext built = scope.getInterpreterContext();
    return (built != null && Arrays.stream(built.getInstructions()).anyMatch(RestOfScript::names))
        || scope.getLexicalScopes().stream().anyMatch(RestOfScript::namesTheGem);
  }

  private static boolean names(Instr instruction) {
    return (instruction instanceof SearchConstInstr search && search.getId().equals("JFuture"))
        || (instruction instanceof SearchModuleForConstInstr inner
            && inner.getId().equals("JFuture"));
  }

  private IRScope scope() {
    return locals.getStaticScope().getIRScope();
  }

  /** Whether the script only returns after the call, as a gem's executable does. */
  boolean isEmpty() {
    return Arrays.stream(instructionsOf(scope()))
        .skip(callIndex + 1L)
        .noneMatch(Instr::canRaiseException);
  }

  /** Interprets the rest, and then ends the program as the end of the script would. */
  void runAndExit(ThreadContext context, IRubyObject result) {
    Ruby runtime = context.runtime;
    InterpreterContext rest = build(result);
    // RubyGems activates a gem while it rescues a LoadError.
    context.setErrorInfo(context.nil);
    context.pushScope(locals);
    context.preNodeEval(runtime.getTopSelf());
    context.setCurrentVisibility(Visibility.PRIVATE);
    try {
      Interpreter.INTERPRET_ROOT(
          context, runtime.getTopSelf(), rest, runtime.getObject(), "<main>");
    } finally {
      context.postNodeEval();
      context.popScope();
    }
    // The flag only keeps JRuby from printing a message.
    throw new MainExitException(0, true);
  }

  /** The whole script is kept, since a loop may go back, with a jump to the rest at its start. */
  private InterpreterContext build(IRubyObject result) {
    IRScope scope = scope();
    InterpreterContext whole = scope.getInterpreterContext();
    List<Instr> instructions = new ArrayList<>(Arrays.asList(whole.getInstructions()));
    Label resume = scope.getNewLabel();
    List<Instr> start = new ArrayList<>(instructions.subList(0, callIndex));
    start.removeIf(instruction -> !isPrologue(instruction));
    CallBase call = (CallBase) instructions.get(callIndex);
    if (call.getResult() != null) {
      start.add(new CopyInstr(call.getResult(), new Known(result)));
    }
    start.add(new JumpInstr(resume));
    instructions.add(callIndex + 1, new LabelInstr(resume));
    instructions.addAll(0, start);
    return new InterpreterContext(
        scope, instructions, whole.getTemporaryVariableCount(), whole.getFlags());
  }

  /** An operand for an object that exists already. It is only ever interpreted. */
  private static final class Known extends Nil {
    private final IRubyObject object;

    Known(IRubyObject object) {
      this.object = object;
    }

    @Override
    public Object createCacheObject(ThreadContext context) {
      return object;
    }
  }
}
