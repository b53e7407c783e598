package jfuture.ruby.race;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jfuture.core.util.Nullable;
import org.jruby.ir.instructions.BUndefInstr;
import org.jruby.ir.instructions.BranchInstr;
import org.jruby.ir.instructions.CallBase;
import org.jruby.ir.instructions.CopyInstr;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.JumpInstr;
import org.jruby.ir.instructions.JumpTargetInstr;
import org.jruby.ir.instructions.LabelInstr;
import org.jruby.ir.operands.Label;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Variable;

/**
 * Finds the writes of one scope that depend on a test of the same variable, attribute or
 * collection. That covers {@code ||=} and {@code return @x if defined?(@x)}. Whether such a write
 * is a memo's is known only when the test runs, and finds nothing.
 */
final class Memos {
  /**
   * The tests and the writes of one thing. {@code ends} are the indexes of the instructions after
   * which it is over: its last write, and the labels at which a test has jumped past that.
   */
  record Memo(Set<Sites.Found> tests, Set<Sites.Found> writes, Set<Integer> ends) {}

  /** How many instructions may lie between a read and its branch. */
  private static final int REACH = 16;

  private static final Set<String> QUESTIONS = Set.of("nil?", "!", "blank?", "present?");
  private static final Set<String> ELEMENT =
      Set.of("[]", "[]=", "key?", "has_key?", "include?", "store");

  private final List<Instr> instructions;
  private final Map<Label, Integer> positions = new HashMap<>();

  private Memos(List<Instr> instructions) {
    this.instructions = instructions;
    for (int index = 0; index < instructions.size(); index++) {
      if (instructions.get(index) instanceof LabelInstr label) {
        positions.put(label.getLabel(), index);
      }
    }
  }

  static List<Memo> among(List<Sites.Found> sites, List<Instr> instructions) {
    Map<String, List<Sites.Found>> byThing = new HashMap<>();
    sites.forEach(
        site -> byThing.computeIfAbsent(thingOf(site), same -> new ArrayList<>()).add(site));
    Memos finder = new Memos(instructions);
    return byThing.values().stream()
        .map(finder::pair)
        .filter(memo -> !memo.writes.isEmpty())
        .toList();
  }

  private static String thingOf(Sites.Found found) {
    Site site = found.site();
    if (found.action() != Probes.Action.CALL) {
      return site.name();
    }
    String part =
        ELEMENT.contains(site.name()) ? "[]" : site.has(Site.NAMES_VARIABLE) ? "@" : site.name();
    return site.label() + "." + (part.endsWith("=") ? part.substring(0, part.length() - 1) : part);
  }

  private static boolean writes(Sites.Found found) {
    return found.isWrite() || found.site().name().endsWith("=");
  }

  /** The value that a read has given. */
  static @Nullable Operand valueOf(Sites.Found read, List<Instr> instructions) {
    return read.action() == Probes.Action.LOCAL
        ? read.first()
        : Sites.resultOf(instructions.get(read.index()));
  }

  private Memo pair(List<Sites.Found> uses) {
    List<Sites.Found> writes = uses.stream().filter(Memos::writes).toList();
    Set<Sites.Found> tests = new HashSet<>();
    Set<Sites.Found> guarded = new HashSet<>();
    Set<Integer> ends = new HashSet<>();
    for (Sites.Found read : writes.isEmpty() ? writes : uses) {
      for (int branch : writes(read) ? List.<Integer>of() : branchesOn(read)) {
        for (Sites.Found write : writes) {
          if (guards(branch, write.index())) {
            tests.add(read);
            guarded.add(write);
            ends.addAll(List.of(write.index(), targetOf(branch)));
          }
        }
      }
    }
    int last = guarded.stream().mapToInt(Sites.Found::index).max().orElse(0);
    ends.removeIf(index -> index < last);
    return new Memo(tests, guarded, ends);
  }

  /** The indexes of the branches that go by what the read has given. */
  private List<Integer> branchesOn(Sites.Found read) {
    Set<@Nullable Operand> answers = new HashSet<>();
    answers.add(valueOf(read, instructions));
    List<Integer> branches = new ArrayList<>();
    int start = read.index() + (read.action() == Probes.Action.LOCAL ? 0 : 1);
    for (int index = start; index < Math.min(start + REACH, instructions.size()); index++) {
      Instr instruction = instructions.get(index);
      Variable result = Sites.resultOf(instruction);
      if (instruction.getUsedVariables().stream().noneMatch(answers::contains)) {
        continue;
      }
      if (instruction instanceof BUndefInstr) {
        // This is defined?, whose answer the next instruction sets.
        answers.add(Sites.resultOf(instructions.get(index + 1)));
      } else if (instruction instanceof BranchInstr) {
        branches.add(index);
      } else if (instruction instanceof CopyInstr
          || (instruction instanceof CallBase call && QUESTIONS.contains(call.getId()))) {
        answers.add(result);
      }
    }
    return branches;
  }

  /** Whether the write is in one of the branch's two arms, or comes after an arm that returns. */
  private boolean guards(int branch, int write) {
    int second = targetOf(branch);
    if (write <= branch || second <= branch) {
      return false;
    }
    int end = instructions.get(second - 1) instanceof JumpInstr ? targetOf(second - 1) : second;
    return write < end || returnsBefore(second) || returnsBefore(end);
  }

  private boolean returnsBefore(int index) {
    return index > 0 && instructions.get(index - 1).getOperation().isReturn();
  }

  private int targetOf(int jump) {
    return positions.getOrDefault(((JumpTargetInstr) instructions.get(jump)).getJumpTarget(), 0);
  }
}
