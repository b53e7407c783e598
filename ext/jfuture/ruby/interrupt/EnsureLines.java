package jfuture.ruby.interrupt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.internals.JrubyFields;
import org.jruby.ast.Node;
import org.jruby.ir.IRFor;
import org.jruby.ir.IRManager;
import org.jruby.ir.IRScope;
import org.jruby.ir.instructions.CallBase;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.LineNumberInstr;
import org.jruby.ir.instructions.ReceiveJRubyExceptionInstr;
import org.jruby.ir.instructions.ThrowExceptionInstr;
import org.jruby.ir.interpreter.InterpreterContext;
import org.jruby.ir.listeners.IRScopeListener;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.WrappedIRClosure;
import org.jruby.runtime.backtrace.RubyStackTraceElement;

/**
 * Knows the lines of Ruby code that belong to ensure clauses. JRuby keeps no record of being in one
 * at run time. But it builds each clause between an instruction that catches anything and one that
 * throws the same again, with the line numbers that a backtrace shows.
 *
 * <p>This listens to JRuby's own builder, so that it also works where conditions are turned off.
 */
public final class EnsureLines implements IRScopeListener {

  private final IRManager manager;

  /** The scopes that may have a clause. Code that has been unloaded drops out. */
  private final Set<IRScope> scopes = Collections.newSetFromMap(new WeakHashMap<>());

  private EnsureLines(IRManager manager) {
    this.manager = manager;
  }

  public static EnsureLines watch(IRManager manager, BuiltCode earlier) {
    EnsureLines lines = new EnsureLines(manager);
    for (IRScope scope : earlier.scopes()) {
      for (Instr instruction : scope.getInterpreterContext().getInstructions()) {
        lines.addedInstr(scope, instruction, 0);
      }
    }
    JrubyFields.IR_LISTENER.write(manager, lines);
    return lines;
  }

  @Override
  public void addedInstr(IRScope scope, Instr instruction, int index) {
    if (instruction instanceof ThrowExceptionInstr) {
      synchronized (scopes) {
        scopes.add(scope);
      }
    }
  }

  @Override
  public void startBuildOperand(Node node, IRScope scope) {}

  @Override
  public void endBuildOperand(Node node, IRScope scope, Operand operand) {}

  /** Whether one of the frames is in a clause. Any may be, if JRuby does not tell of new code. */
  boolean includeAny(RubyStackTraceElement[] frames) {
    if (!equals(manager.getIRScopeListener())) {
      return true;
    }
    Map<String, BitSet> running = new HashMap<>();
    for (RubyStackTraceElement frame : frames) {
      if (frame.getLineNumber() > 0) {
        running
            .computeIfAbsent(frame.getFileName(), any -> new BitSet())
            .set(frame.getLineNumber());
      }
    }
    List<IRScope> known;
    synchronized (scopes) {
      known = new ArrayList<>(scopes);
    }
    return known.stream().anyMatch(scope -> has(scope, running.get(scope.getFile())));
  }

  private static boolean has(IRScope scope, @Nullable BitSet lines) {
    InterpreterContext built = scope.getInterpreterContext();
    if (lines == null || built == null) {
      return false;
    }
    // For each catch, the number of wanted lines that came before it.
    Map<Operand, Integer> catches = new HashMap<>();
    int found = 0;
    for (Instr instruction : built.getInstructions()) {
      if (isOn(lines, instruction)) {
        found++;
      } else if (instruction instanceof ReceiveJRubyExceptionInstr caught) {
        catches.put(caught.getResult(), found);
      } else if (instruction instanceof ThrowExceptionInstr thrown
          && catches.getOrDefault(thrown.getException(), found) < found) {
        return true;
      }
    }
    return false;
  }

  /** JRuby gives a for loop no line of its own, so the lines of its body stand for it. */
  private static boolean isOn(BitSet lines, Instr instruction) {
    if (instruction instanceof LineNumberInstr line) {
      return line.getLineNumber() >= 0 && lines.get(line.getLineNumber() + 1);
    }
    return instruction instanceof CallBase call
        && call.getClosureArg() instanceof WrappedIRClosure block
        && block.getClosure() instanceof IRFor loop
        && Arrays.stream(loop.getInterpreterContext().getInstructions())
            .anyMatch(inner -> isOn(lines, inner));
  }
}
