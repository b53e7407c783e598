package jfuture.ruby.race;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import jfuture.core.util.Nullable;
import org.jruby.ir.IRClosure;
import org.jruby.ir.IRScope;
import org.jruby.ir.OpClass;
import org.jruby.ir.Operation;
import org.jruby.ir.instructions.CallBase;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.GetGlobalVariableInstr;
import org.jruby.ir.instructions.GetInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.LineNumberInstr;
import org.jruby.ir.instructions.PutGlobalVarInstr;
import org.jruby.ir.instructions.PutInstr;
import org.jruby.ir.instructions.ResultInstr;
import org.jruby.ir.instructions.RuntimeHelperCall;
import org.jruby.ir.instructions.SearchConstInstr;
import org.jruby.ir.instructions.SearchModuleForConstInstr;
import org.jruby.ir.operands.LocalVariable;
import org.jruby.ir.operands.NullBlock;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.Stringable;
import org.jruby.ir.operands.Variable;
import org.jruby.runtime.CallType;

/** Finds the uses of variables, and the calls, in one scope's instructions. */
final class Sites {
  /** A site, the index of its instruction, and the operands of its probe. */
  record Found(
      int index,
      Probes.Action action,
      @Nullable Operand first,
      @Nullable Operand second,
      Site site) {
    boolean isWrite() {
      return site.has(Site.WRITE);
    }
  }

  /** The others, such as $! and $~, belong to a thread or a frame. */
  private static final Pattern SHARED_GLOBAL = Pattern.compile("\\$(?!_$)[\\p{L}_].*");

  private final List<Found> found = new ArrayList<>();
  private final Set<String> captured = new HashSet<>();

  /** What the code calls the value that each temporary has last been given. */
  private final Map<Operand, String> labels = new HashMap<>();

  private final String file;
  private String place;
  private int index;

  private Sites(IRScope scope) {
    file = scope.getFile();
    place = file + ":" + (scope.getLine() + 1);
    scope.getClosures().forEach(this::noteCaptures);
  }

  static List<Found> in(IRScope scope, List<Instr> instructions) {
    Sites sites = new Sites(scope);
    for (; sites.index < instructions.size(); sites.index++) {
      sites.visit(instructions.get(sites.index));
    }
    return sites.found;
  }

  private void noteCaptures(IRClosure block) {
    if (block.getInterpreterContext() != null) {
      for (Instr instruction : block.getInterpreterContext().getInstructions()) {
        List<Variable> variables = new ArrayList<>(instruction.getUsedVariables());
        variables.add(resultOf(instruction));
        for (Variable variable : variables) {
          if (variable instanceof LocalVariable local && local.getScopeDepth() > 0) {
            captured.add(local.getId());
          }
        }
      }
    }
    block.getClosures().forEach(this::noteCaptures);
  }

  static @Nullable Variable resultOf(Instr instruction) {
    return instruction instanceof ResultInstr assignment ? assignment.getResult() : null;
  }

  private void visit(Instr instruction) {
    if (instruction instanceof LineNumberInstr number) {
      place = file + ":" + (number.getLineNumber() + 1);
      return;
    }
    instruction.getUsedVariables().stream().distinct().forEach(variable -> addLocal(variable, 0));
    String label = instruction instanceof CallBase call ? addCall(call) : addVariable(instruction);
    Variable result = resultOf(instruction);
    if (result != null) {
      labels.put(result, label);
      // A parameter is set before any block can have captured it.
      if (instruction.getOperation().opClass != OpClass.ARG_OP) {
        addLocal(result, Site.WRITE);
      }
    }
  }

  private void addLocal(Variable variable, int marks) {
    if (variable instanceof LocalVariable local
        && !local.isSelf()
        && (local.getScopeDepth() > 0 || captured.contains(local.getId()))) {
      add(Probes.Action.LOCAL, local, local.getId(), marks);
    }
  }

  /** Returns what the code calls the instruction's result. */
  private String addVariable(Instr instruction) {
    boolean isField =
        instruction.getOperation() == Operation.GET_FIELD
            || instruction.getOperation() == Operation.PUT_FIELD;
    Probes.Action action = isField ? Probes.Action.FIELD : Probes.Action.CLASS_VARIABLE;
    return switch (instruction.getOperation()) {
      case GET_FIELD, GET_CVAR ->
          add(action, ((GetInstr) instruction).getSource(), ((GetInstr) instruction).getId(), 0);
      case PUT_FIELD, PUT_CVAR ->
          add(
              action,
              ((PutInstr) instruction).getTarget(),
              ((PutInstr) instruction).getId(),
              Site.WRITE);
      case GET_GLOBAL_VAR ->
          addGlobal(((GetGlobalVariableInstr) instruction).getTarget().getId(), 0);
      case PUT_GLOBAL_VAR ->
          addGlobal(((PutGlobalVarInstr) instruction).getTarget().getId(), Site.WRITE);
      case RUNTIME_HELPER -> addDefined((RuntimeHelperCall) instruction);
      case SEARCH_CONST -> ((SearchConstInstr) instruction).getId();
      case SEARCH_MODULE_FOR_CONST -> ((SearchModuleForConstInstr) instruction).getId();
      case COPY -> labelOf(((CopyInstr) instruction).getSource());
      default -> "";
    };
  }

  private String addGlobal(String name, int marks) {
    return SHARED_GLOBAL.matcher(name).matches()
        ? add(Probes.Action.GLOBAL, null, name, marks)
        : "";
  }

  private String addDefined(RuntimeHelperCall helper) {
    Operand[] operands = helper.getArgs();
    if (helper.getHelperMethod() == RuntimeHelperCall.Methods.IS_DEFINED_GLOBAL) {
      addGlobal(((Stringable) operands[0]).getString(), 0);
    } else if (helper.getHelperMethod() == RuntimeHelperCall.Methods.IS_DEFINED_CLASS_VAR) {
      add(Probes.Action.CLASS_VARIABLE, operands[0], ((Stringable) operands[1]).getString(), 0);
    }
    return "";
  }

  private String add(Probes.Action action, @Nullable Operand holder, String name, int marks) {
    found.add(new Found(index, action, holder, null, new Site(name, name, place, marks)));
    return name;
  }

  private String addCall(CallBase call) {
    boolean isSuper = call.getCallType() == CallType.SUPER;
    Operand receiver = isSuper ? Self.SELF : call.getReceiver();
    boolean hasBlock = call.getClosureArg() != NullBlock.INSTANCE;
    String name = call.getId();
    String label = labelOf(receiver);
    int marks = Site.marksOfCall(name, label, hasBlock) | (isSuper ? Site.SUPER : 0);
    if (isOfInterest(call, receiver, marks)) {
      marks |= (hasBlock ? Site.BLOCK : 0) | (receiver instanceof Self ? Site.ON_SELF : 0);
      Site site = new Site(name, label, place, marks);
      Operand named =
          site.has(Site.NAMES_VARIABLE) && call.getArgsCount() > 0 ? call.getCallArgs()[0] : null;
      found.add(new Found(index, Probes.Action.CALL, receiver, named, site));
    }
    return call.getArgsCount() == 0
        ? name
        : label.isEmpty() || !name.equals("[]") ? "" : label + "[...]";
  }

  /**
   * A literal is new, and most calls on self are the application's own or a framework's helpers.
   */
  private static boolean isOfInterest(CallBase call, Operand receiver, int marks) {
    if (receiver instanceof Self) {
      return marks != 0
          || call.getArgsCount() == 0
          || call.getId().endsWith("=")
          || call.getId().equals("[]");
    }
    return receiver instanceof Variable || call.isPotentiallyRefined();
  }

  private String labelOf(Operand operand) {
    return operand instanceof LocalVariable local && !local.isSelf()
        ? local.getId()
        : labels.getOrDefault(operand, "");
  }
}
