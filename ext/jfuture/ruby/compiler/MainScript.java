package jfuture.ruby.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import jfuture.core.util.Nullable;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.internals.Stacks;
import org.jruby.Ruby;
import org.jruby.ir.IRMethod;
import org.jruby.ir.IRScope;
import org.jruby.ir.IRScriptBody;
import org.jruby.ir.instructions.Instr;
import org.jruby.ir.instructions.ReturnInstr;
import org.jruby.ir.operands.Operand;
import org.jruby.parser.StaticScope;
import org.jruby.runtime.DynamicScope;
import org.jruby.runtime.ThreadContext;
import org.jruby.runtime.backtrace.RubyStackTraceElement;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * Covers the script that was given to the jruby command. JRuby compiles all of that to bytecode
 * before its first line runs, and so before it has required the gem.
 *
 * <p>Bytecode that is running cannot be changed, so the require never returns to it. When the file
 * or the method that the script has called is at its end, {@link RestOfScript} runs in its place.
 */
record MainScript(RestOfScript rest, DynamicScope callee, boolean isRequired) {
  /**
   * Returns null if no compiled script is running, or if nothing in it needs the gem. It must be
   * called before {@link EarlierCode} drops what was compiled.
   */
  static @Nullable MainScript find(ThreadContext context, BuiltCode code) {
    Ruby runtime = context.runtime;
    List<DynamicScope> running = code.running();
    int index = running.size() - 1;
    while (index >= 0 && !isCompiledMain(runtime, scopeOf(running.get(index)))) {
      index--;
    }
    if (index < 0) {
      return null;
    }
    DynamicScope main = running.get(index);
    DynamicScope callee =
        running.stream().skip(index + 1L).filter(it -> hasWork(runtime, it)).findFirst().get();
    IRScope called = scopeOf(callee);
    List<RubyStackTraceElement> calls = callsUpTo(context, called.getFile());
    boolean isFile = called instanceof IRScriptBody;
    RestOfScript rest =
        calls.stream().skip(1).allMatch(MainScript::loads)
            ? RestOfScript.after(main, calls.get(0).getLineNumber(), called)
            : null;
    if (rest != null && (called.getFullInterpreterContext() == null || isGemsEntry(called))) {
      boolean isRequired = isFile && !calls.get(calls.size() - 1).getMethodName().equals("load");
      return rest.isEmpty() ? null : new MainScript(rest, callee, isRequired);
    }
    if (RestOfScript.namesTheGem(scopeOf(main))) {
      throw new IllegalStateException(
          scopeOf(main).getFile()
              + " was compiled before it loaded the gem. Require the gem in a statement of its own"
              + " at the top level of that script, or start it with `jruby -rj_future`");
    }
    return null;
  }

  private static IRScope scopeOf(DynamicScope locals) {
    return locals.getStaticScope().getIRScope();
  }

  private static boolean isCompiledMain(Ruby runtime, @Nullable IRScope scope) {
    return scope instanceof IRScriptBody
        && scope.getFullInterpreterContext() != null
        && runtime.getInstanceConfig().getCompileMode().shouldPrecompileCLI()
        && scope.getFile().equals(runtime.getInstanceConfig().displayedFileName());
  }

  /** RubyGems and its like wrap Kernel's require, and have nothing left to do after it. */
  private static boolean hasWork(Ruby runtime, DynamicScope locals) {
    IRScope scope = scopeOf(locals);
    return scope instanceof IRScriptBody
        || (scope instanceof IRMethod
            && !runtime.getKernel().equals(locals.getStaticScope().getModule()));
  }

  private static boolean loads(RubyStackTraceElement frame) {
    return frame.getMethodName().contains("require") || frame.getMethodName().equals("load");
  }

  /** That file calls {@link #takeOver} at its end, so it does not matter if it is compiled too. */
  private static boolean isGemsEntry(IRScope scope) {
    return scope instanceof IRScriptBody && scope.getFile().endsWith("/j_future.rb");
  }

  /** The frames from the script's own to the last one before the file, outermost first. */
  private static List<RubyStackTraceElement> callsUpTo(ThreadContext context, String file) {
    List<RubyStackTraceElement> frames =
        new ArrayList<>(
            Arrays.asList(Stacks.rubyFrames(context, Stacks.of(Thread.currentThread()))));
    Collections.reverse(frames);
    int end = 1;
    while (end < frames.size() && !file.equals(frames.get(end).getFileName())) {
      end++;
    }
    return frames.subList(0, end);
  }

  /** Called when the gem has been loaded. It does not return if the script required it itself. */
  void takeOver(ThreadContext context) {
    if (isGemsEntry(scopeOf(callee))) {
      finish(context, context.tru);
    }
    for (Instr instruction : scopeOf(callee).getInterpreterContext().getInstructions()) {
      if (instruction instanceof ReturnInstr exit) {
        exit.setOperand(0, new Exit(exit.getReturnValue(), this));
      }
    }
  }

  private void finish(ThreadContext context, IRubyObject result) {
    if (isRequired) {
      context.runtime.getLoadService().provide(scopeOf(callee).getFile());
    }
    rest.runAndExit(context, scopeOf(callee) instanceof IRScriptBody ? context.tru : result);
  }

  /**
   * The result of the script's callee. A copy of it is a plain operand again, since only the call
   * that is under way now has to take over.
   */
  private static final class Exit extends Awaited {
    private final MainScript script;

    Exit(Operand result, MainScript script) {
      super(result);
      this.script = script;
    }

    @Override
    public Object retrieve(
        ThreadContext context,
        IRubyObject self,
        StaticScope scope,
        DynamicScope locals,
        Object[] temporaries) {
      Object result = unchecked(context, self, scope, locals, temporaries);
      if (locals == script.callee()) {
        script.finish(context, (IRubyObject) result);
      }
      return result;
    }

    @Override
    Operand renamed(UnaryOperator<Operand> rename) {
      return rename.apply(operand);
    }
  }
}
