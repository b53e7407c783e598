package jfuture.ruby.internals;

import java.lang.reflect.Method;
import java.util.Arrays;
import org.jruby.compiler.impl.SkinnyMethodAdapter;
import org.jruby.ir.targets.IRBytecodeAdapter;
import org.jruby.ir.targets.JVMVisitor;

/**
 * The parts of JRuby's bytecode writer that can only be reached by reflection. The writer itself is
 * private, and its labels have another package in JRuby's Maven jars than in its distribution.
 */
public final class Bytecode {
  private static final Method WRITER = find(JVMVisitor.class, "jvmAdapter");
  private static final Method METHOD = find(JVMVisitor.class, "jvmMethod");
  private static final Method JUMP = find(SkinnyMethodAdapter.class, "iffalse");
  private static final Method MARK = find(SkinnyMethodAdapter.class, "label");

  private Bytecode() {}

  private static Method find(Class<?> owner, String name) {
    Method method =
        Arrays.stream(owner.getDeclaredMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .findAny()
            .orElseThrow(() -> new NoSuchMethodError(owner.getName() + "." + name));
    method.setAccessible(true);
    return method;
  }

  public static SkinnyMethodAdapter of(JVMVisitor compiler) {
    return (SkinnyMethodAdapter) reflectively(() -> WRITER.invoke(compiler));
  }

  /** Writes code that puts the thread's context on the stack. */
  public static void loadContext(JVMVisitor compiler) {
    ((IRBytecodeAdapter) reflectively(() -> METHOD.invoke(compiler))).loadContext();
  }

  /** The same for the local variables. Their name differs between versions, so it is looked up. */
  public static void loadLocals(JVMVisitor compiler) {
    reflectively(
        () -> {
          Method load = JVMVisitor.class.getDeclaredMethod("jvmLoadLocal", String.class);
          load.setAccessible(true);
          return load.invoke(compiler, JVMVisitor.class.getField("DYNAMIC_SCOPE").get(null));
        });
  }

  /** Writes code that takes a boolean from the stack, and skips the body if that is false. */
  public static void ifTrue(SkinnyMethodAdapter code, Runnable body) {
    Object end = reflectively(() -> MARK.getParameterTypes()[0].getConstructor().newInstance());
    reflectively(() -> JUMP.invoke(code, end));
    body.run();
    reflectively(() -> MARK.invoke(code, end));
  }

  private interface Reflection {
    Object run() throws ReflectiveOperationException;
  }

  private static Object reflectively(Reflection step) {
    try {
      return step.run();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.toString(), e);
    }
  }
}
