package jfuture.ruby.compiler;

import java.util.List;
import java.util.function.Supplier;
import org.jruby.ir.IRScope;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.operands.Variable;

/** A further change to each scope that is built, after its waits. It may add instructions. */
public interface Pass {
  void change(IRScope scope, List<Instr> instructions, Supplier<Variable> temporaries);
}
