package jfuture.ruby.race;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import jfuture.core.util.Nullable;
import jfuture.ruby.compiler.Raising;
import org.jruby.ir.IRClosure;
import org.jruby.ir.IRMethod;
import org.jruby.ir.IRScope;
import org.jruby.ir.IRScriptBody;
import org.jruby.ir.Operation;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.interpreter.InterpreterContext;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Self;
import org.jruby.ir.operands.TemporaryClosureVariable;
import org.jruby.ir.operands.Variable;
import org.jruby.ir.transformations.inlining.SimpleCloneInfo;

/** Puts {@link Probe}s into the instructions of one scope. */
final class Instrumenter {
  private static final Site NO_SITE = new Site("", "", "", 0);

  private final List<Instr> instructions;
  private final List<Instr> probed = new ArrayList<>();

  /** The probes that belong after the instruction that is being copied. */
  private final List<Instr> after = new ArrayList<>();

  /** The token of each memo, by its tests, by its writes, and by the indexes of its ends. */
  private final Map<Sites.Found, Variable> tests = new HashMap<>();

  private final Map<Sites.Found, Variable> writes = new HashMap<>();
  private final Map<Integer, List<Variable>> ends = new HashMap<>();

  /** Takes the tokens that nothing needs. */
  private final Variable scratch;

  private final Variable callToken;

  private Instrumenter(
      List<Instr> instructions, List<Memos.Memo> found, Supplier<Variable> temporaries) {
    this.instructions = instructions;
    scratch = temporaries.get();
    callToken = temporaries.get();
    for (Memos.Memo memo : found) {
      Variable token = temporaries.get();
      memo.tests().forEach(use -> tests.put(use, token));
      memo.writes().forEach(use -> writes.put(use, token));
      memo.ends().forEach(end -> ends.computeIfAbsent(end, same -> new ArrayList<>()).add(token));
    }
  }

  /** Changes the list in place. A second call changes nothing. */
  static void instrument(IRScope scope, List<Instr> instructions, Supplier<Variable> temporaries) {
    if (instructions.stream()
        .anyMatch(one -> one instanceof CopyInstr copy && copy.getSource() instanceof Probe)) {
      return;
    }
    List<Sites.Found> sites = Sites.in(scope, instructions);
    List<Memos.Memo> memos = Memos.among(sites, instructions);
    Probes.Action entry = entryOf(scope, instructions, !memos.isEmpty());
    List<Instr> probed =
        new Instrumenter(instructions, memos, temporaries).copy(sites, entry, temporaries.get());
    instructions.clear();
    instructions.addAll(probed);
  }

  /**
   * For the scopes inside one that was built before the detector was loaded. Code that has run
   * keeps its old instructions, so the new ones are copies.
   */
  static void instrumentWithin(IRScope outer) {
    Set<IRScope> inner = new LinkedHashSet<>(outer.getLexicalScopes());
    inner.addAll(outer.getClosures());
    for (IRScope scope : inner) {
      instrumentWithin(scope);
      InterpreterContext built = scope.getInterpreterContext();
      if (built != null && scope.getFullInterpreterContext() == null) {
        var copier = new SimpleCloneInfo(scope, false);
        List<Instr> copies = new ArrayList<>();
        List.of(built.getInstructions()).forEach(one -> copies.add(one.clone(copier)));
        int[] count = {built.getTemporaryVariableCount()};
        instrument(scope, copies, () -> temporary(scope, count[0]++));
        scope.allocateInterpreterContext(copies, count[0], built.getFlags());
      }
    }
  }

  private static Variable temporary(IRScope scope, int index) {
    return scope instanceof IRClosure block
        ? new TemporaryClosureVariable(block.closureId, index)
        : scope.getManager().newTemporaryLocalVariable(index);
  }

  /** A scope that may go on after a phase was left open, by a jump or an exception, ends it. */
  private static Probes.@Nullable Action entryOf(
      IRScope scope, List<Instr> instructions, boolean hasMemo) {
    if (scope instanceof IRScriptBody) {
      return Probes.Action.ENTER_LOAD;
    } else if (scope instanceof IRMethod
        && scope.getId().matches("initialize(_copy|_dup|_clone)?")) {
      return Probes.Action.ENTER_BIRTH;
    }
    boolean rescues =
        instructions.stream().anyMatch(one -> one.getOperation() == Operation.RECV_RUBY_EXC);
    return hasMemo || rescues || !scope.getClosures().isEmpty() ? Probes.Action.ENTER : null;
  }

  private List<Instr> copy(List<Sites.Found> sites, Probes.@Nullable Action entry, Variable depth) {
    if (entry != null) {
      probed.add(probe(depth, entry, Self.SELF, null, NO_SITE));
    }
    int next = 0;
    for (int index = 0; index < instructions.size(); index++) {
      Instr instruction = instructions.get(index);
      for (; next < sites.size() && sites.get(next).index() == index; next++) {
        addProbes(sites.get(next));
      }
      if (entry != null && instruction.getOperation().isReturn()) {
        probed.add(probe(scratch, Probes.Action.LEAVE, depth, null, NO_SITE));
      }
      probed.add(instruction);
      probed.addAll(after);
      after.clear();
      for (Variable token : ends.getOrDefault(index, List.of())) {
        probed.add(probe(token, Probes.Action.LEAVE, token, null, NO_SITE));
      }
    }
    return probed;
  }

  private void addProbes(Sites.Found use) {
    Variable token = writes.get(use);
    Site site = use.site();
    boolean isLocal = use.action() == Probes.Action.LOCAL;
    if (use.action() != Probes.Action.CALL) {
      (isLocal && use.isWrite() ? after : probed)
          .add(probe(scratch, use.action(), use.first(), token, site));
    } else {
      probed.add(probe(callToken, use.action(), use.first(), use.second(), site));
      if (site.has(Site.WRITE | Site.BLOCK)) {
        after.add(probe(scratch, Probes.Action.AFTER_CALL, callToken, token, site));
      }
    }
    Variable tested = tests.get(use);
    if (tested != null) {
      Operand value = Memos.valueOf(use, instructions);
      (isLocal ? probed : after).add(probe(tested, Probes.Action.TEST, value, tested, NO_SITE));
    }
  }

  private static Instr probe(
      Variable result,
      Probes.Action action,
      @Nullable Operand first,
      @Nullable Operand second,
      Site site) {
    return new Raising.Copy(result, new Probe(action, first, second, site));
  }
}
