package jfuture.ruby.compiler;

import java.util.List;
import jfuture.core.util.Nullable;
import org.jcodings.Encoding;
import org.jruby.ParseResult;
import org.jruby.ir.IRManager;
import org.jruby.ir.IRScope;
import org.jruby.ir.builder.IRBuilder;
import org.jruby.ir.builder.IRBuilderAST;
import org.jruby.ir.builder.IRBuilderFactory;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.operands.Operand;
import org.jruby.ir.operands.Variable;

/** JRuby's builder of instructions, which has its work rewritten when that is complete. */
@SuppressWarnings("rawtypes") // JRuby's own signatures are raw.
final class AwaitingBuilder extends IRBuilderAST {
  private AwaitingBuilder(
      IRManager manager,
      IRScope scope,
      @Nullable IRBuilder parent,
      @Nullable IRBuilder variables,
      @Nullable Encoding encoding) {
    super(manager, scope, parent, variables, encoding);
  }

  /** JRuby calls this at the end of each kind of scope, before it takes the instructions. */
  @Override
  public void computeScopeFlagsFrom(List<Instr> built) {
    Rewriter.rewrite(scope, built);
    if (getManager().getBuilderFactory() instanceof Factory factory) {
      factory.pass.change(scope, built, this::temp);
    }
    super.computeScopeFlagsFrom(built);
  }

  // The left side of && and || is also their result. The instructions are the same as for ||=,
  // whose result stays the variable's future, so only the builder can tell the two apart.

  @Override
  protected Operand buildAnd(Operand left, CodeBlock right, BinaryType truth) {
    return super.buildAnd(valueOf(left), right, truth);
  }

  @Override
  protected Operand buildOr(Operand left, CodeBlock right, BinaryType truth) {
    return super.buildOr(valueOf(left), right, truth);
  }

  private Operand valueOf(Operand left) {
    return left instanceof Variable
        ? addResultInstr(new Raising.Copy(temp(), new Awaited(left)))
        : left;
  }

  @Override
  public IRBuilderAST newIRBuilder(IRManager manager, IRScope inner) {
    return new AwaitingBuilder(manager, inner, this, null, null);
  }

  /**
   * Makes the builders of one runtime. The gem's own files get JRuby's plain builder, since they
   * handle futures as such, and must not wait when they ask what an object is.
   */
  static final class Factory extends IRBuilderFactory {
    volatile Pass pass = (scope, instructions, temporaries) -> {};
    private final String ownFolder;

    Factory(String ownFolder) {
      this.ownFolder = ownFolder;
    }

    @Override
    public IRBuilder topIRBuilder(IRManager manager, IRScope scope, ParseResult root) {
      return newIRBuilder(manager, scope, null, null, null);
    }

    @Override
    public IRBuilder newIRBuilder(
        IRManager manager, IRScope scope, IRBuilder parent, Encoding encoding) {
      return newIRBuilder(manager, scope, parent, null, encoding);
    }

    @Override
    public IRBuilder newIRBuilder(
        IRManager manager,
        IRScope scope,
        @Nullable IRBuilder parent,
        @Nullable IRBuilder variables,
        @Nullable Encoding encoding) {
      String file = scope.getFile();
      return file != null && file.startsWith(ownFolder)
          ? super.newIRBuilder(manager, scope, parent, variables, encoding)
          : new AwaitingBuilder(manager, scope, parent, variables, encoding);
    }
  }
}
