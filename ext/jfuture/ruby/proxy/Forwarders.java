package jfuture.ruby.proxy;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.Set;
import jfuture.core.util.Nullable;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;

/** Makes {@link Forwarder}s. */
public final class Forwarders {
  /**
   * The operators that need their operand's value. {@code <<} is not among them, because it may
   * only store its operand.
   */
  private static final Set<String> OPERATORS =
      Set.of(
          "==", "!=", "===", "eql?", "<=>", "<", "<=", ">", ">=", "=~", "!~", "+", "-", "*", "/",
          "%", "**", "&", "|", "^", ">>");

  private static final byte @Nullable [] BYTECODE = readBytecode();

  private Forwarders() {}

  public static DynamicMethod shared(RubyModule owner, String name) {
    return new Forwarder(owner, name, OPERATORS.contains(name));
  }

  /**
   * Makes a forwarder that has a copy of the class to itself. The JVM profiles each piece of
   * bytecode separately. One shared class would see every method of the program at the same call,
   * and so the JVM could inline none of them.
   */
  static DynamicMethod dedicated(RubyModule owner, String name) {
    if (BYTECODE == null) {
      return shared(owner, name);
    }
    try {
      Class<?> copy = MethodHandles.lookup().defineHiddenClass(BYTECODE, true).lookupClass();
      return copy.asSubclass(DynamicMethod.class)
          .getDeclaredConstructor(RubyModule.class, String.class, boolean.class)
          .newInstance(owner, name, OPERATORS.contains(name));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot copy Forwarder", e);
    }
  }

  /**
   * Reads Forwarder's class file. It returns null if the class loader hides it, and forwarders then
   * share one class, which is only slower.
   */
  private static byte @Nullable [] readBytecode() {
    try (InputStream file = Forwarders.class.getResourceAsStream("Forwarder.class")) {
      return file == null ? null : file.readAllBytes();
    } catch (IOException unreadable) {
      return null;
    }
  }
}
