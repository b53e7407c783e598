package jfuture.ruby.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import jfuture.ruby.internals.BuiltCode;
import jfuture.ruby.internals.PrivateField;
import org.jruby.Ruby;
import org.jruby.RubyModule;
import org.jruby.compiler.JITCompiler;
import org.jruby.internal.runtime.AbstractIRMethod;
import org.jruby.internal.runtime.methods.CompiledIRMethod;
import org.jruby.internal.runtime.methods.InterpretedIRMethod;
import org.jruby.internal.runtime.methods.MixedModeIRMethod;
import org.jruby.ir.IRClosure;
import org.jruby.ir.IRScope;
import org.jruby.runtime.InterpretedIRBlockBody;
import org.jruby.runtime.MixedModeIRBlockBody;

/**
 * Rewrites the code that was built before the gem was loaded, so that no answer depends on the
 * order of loading. What JRuby has compiled of it is dropped, and is compiled again when it is hot.
 */
final class EarlierCode {
  private static final PrivateField JIT_THREAD = PrivateField.of(JITCompiler.class, "executor");
  private static final PrivateField OPTIMIZED =
      PrivateField.of(IRScope.class, "fullInterpreterContext");
  private static final PrivateField COMPILED =
      PrivateField.of(MixedModeIRMethod.class, "actualMethod");
  private static final PrivateField COMPILED_BLOCK =
      PrivateField.of(MixedModeIRBlockBody.class, "jittedBody");
  private static final PrivateField OPTIMIZED_BLOCK =
      PrivateField.of(InterpretedIRBlockBody.class, "fullInterpreterContext");
  private static final PrivateField INTERPRETED =
      PrivateField.of(AbstractIRMethod.class, "interpreterContext");

  private EarlierCode() {}

  static void rewrite(Ruby runtime, BuiltCode code) {
    List.of(OPTIMIZED, COMPILED, COMPILED_BLOCK, OPTIMIZED_BLOCK, INTERPRETED)
        .forEach(PrivateField::require);
    var jit = (ThreadPoolExecutor) JIT_THREAD.require().read(runtime.getJITCompiler());
    // A compilation that is under way would put the old form back. So let that one end, and keep
    // the others out of the queue meanwhile. The executor has one thread.
    List<Runnable> queued = new ArrayList<>();
    Objects.requireNonNull(jit).getQueue().drainTo(queued);
    CompletableFuture.runAsync(() -> {}, jit).join();
    try {
      code.scopes().forEach(EarlierCode::rewrite);
      code.methods().forEach(EarlierCode::decompile);
    } finally {
      queued.forEach(jit::execute);
    }
  }

  private static void rewrite(IRScope scope) {
    Rewriter.rewrite(scope, Arrays.asList(scope.getInterpreterContext().getInstructions()));
    if (scope.getFullInterpreterContext() == null) {
      return;
    }
    OPTIMIZED.write(scope, null);
    if (scope instanceof IRClosure closure) {
      if (closure.getBlockBody() instanceof MixedModeIRBlockBody body) {
        COMPILED_BLOCK.write(body, null);
        body.setCallCount(0);
      } else if (closure.getBlockBody() instanceof InterpretedIRBlockBody body) {
        OPTIMIZED_BLOCK.write(body, null);
        body.setCallCount(0);
      }
    }
  }

  private static void decompile(AbstractIRMethod method) {
    if (method instanceof MixedModeIRMethod mixed && mixed.getActualMethod() != null) {
      COMPILED.write(mixed, null);
      mixed.setCallCount(0);
      mixed.getImplementationClass().invalidateCacheDescendants();
    } else if (method instanceof InterpretedIRMethod interpreted) {
      INTERPRETED.write(interpreted, null);
      interpreted.setCallCount(0);
    } else if (method instanceof CompiledIRMethod) {
      interpretInstead(method);
    }
  }

  /** For a method that was compiled with its whole file, and so has no interpreted form. */
  private static void interpretInstead(AbstractIRMethod compiled) {
    RubyModule owner = compiled.getImplementationClass();
    if (owner.getMethodLocation().retrieveMethod(compiled.getName()) == compiled) {
      var method = new MixedModeIRMethod(compiled.getIRScope(), compiled.getVisibility(), owner);
      if (compiled.getRuby2Keywords()) {
        method.setRuby2Keywords();
      }
      owner.addMethodInternal(compiled.getName(), method);
    }
  }
}
