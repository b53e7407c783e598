package jfuture.ruby.natives;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jruby.MetaClass;
import org.jruby.RubyClass;
import org.jruby.RubyModule;
import org.jruby.internal.runtime.methods.DynamicMethod;
import org.jruby.runtime.builtin.IRubyObject;

/**
 * The Java methods that only store an argument or pass it on, and so get a future as it is. A
 * method that is missing here still gives the right answer, but waits before it has to.
 */
@SuppressWarnings("UnnecessaryLambda") // The places are combined, and read as a table.
final class StoringMethods {
  private static final IntPredicate ALL = place -> true;
  private static final IntPredicate FIRST = place -> Place.index(place) == 0;
  private static final IntPredicate REST = place -> Place.index(place) > 0;
  private static final IntPredicate LAST = Place::isLast;
  private static final IntPredicate BLOCKLESS = place -> !Place.has(place, Place.BLOCK);

  /** The places that are kept, by the method's name and then by its owner's. */
  private static final Map<String, Map<String, IntPredicate>> KEPT = new HashMap<>();

  static {
    keep("Array", ALL, "<< push append unshift prepend");
    keep("Array", REST, "insert fetch initialize");
    keep("Array", LAST, "[]=");
    keep("Array", FIRST.and(BLOCKLESS), "fill");
    keep("Array.", ALL, "[]");
    keep("Hash", ALL, "default= initialize merge merge! update replace");
    keep("Hash", REST, "[]= store fetch");
    keep("Hash.", place -> Place.index(place) % 2 == 1 || FIRST.and(LAST).test(place), "[]");
    keep("Struct", REST, "[]=");
    keep("Data", ALL, "with");
    keep("Enumerable", ALL, "each_with_object");
    keep("Enumerable", FIRST.and(BLOCKLESS.and(LAST).negate()), "inject reduce");
    keep("Enumerator", ALL, "each_with_object with_object feed");
    keep("Enumerator::Yielder", ALL, "<< yield");
    keep("BasicObject", ALL, "instance_exec method_missing");
    keep("Kernel", REST, "instance_variable_set throw");
    keep("Kernel.", REST, "throw");
    keep("Module", ALL, "class_exec module_exec");
    keep("Module", REST, "class_variable_set");
    keep("Binding", REST, "local_variable_set");
    keep("Proc", ALL, "call [] yield ===");
    keep("Thread", ALL, "initialize");
    keep("Thread", REST, "[]= thread_variable_set fetch");
    keep("Thread.", ALL, "start fork");
    keep("Thread::Queue", ALL, "<< push enq");
    keep("Thread::SizedQueue", FIRST, "<< push enq");
    keep("Fiber", ALL, "resume transfer");
    keep("Fiber.", ALL, "yield");
    keep("Fiber.", REST, "[]=");
    keep("ObjectSpace::WeakMap", REST, "[]=");
    keep("ObjectSpace::WeakKeyMap", REST, "[]=");
    keep("JRuby.", ALL, "reference reference0");
  }

  private StoringMethods() {}

  /** An owner that ends in a dot stands for that module's own functions. */
  private static void keep(String owner, IntPredicate places, String names) {
    for (String name : names.split(" ", -1)) {
      KEPT.computeIfAbsent(name, any -> new HashMap<>()).put(owner, places);
    }
  }

  static boolean keeps(IRubyObject receiver, DynamicMethod method, int place) {
    String name = method.getName();
    if (name.equals("initialize")
        && isRecord(receiver instanceof RubyClass type ? type : receiver.getMetaClass())) {
      return true;
    }
    Map<String, IntPredicate> owners = KEPT.get(name);
    IntPredicate places = owners == null ? null : owners.get(ownerOf(method));
    // ENV has the methods of Hash, but converts what it stores.
    return places != null && places.test(place) && receiver != receiver.getRuntime().getENV();
  }

  /** Whether Struct.new or Data.define has made the class, or one that it inherits from. */
  static boolean isRecord(RubyClass type) {
    for (RubyClass above = type.getSuperClass(); above != null; above = above.getSuperClass()) {
      if (above.getName().equals("Struct") || above.getName().equals("Data")) {
        return true;
      }
    }
    return false;
  }

  static boolean isSend(DynamicMethod method) {
    String owner = ownerOf(method);
    return owner.equals("Kernel") || owner.equals("BasicObject");
  }

  /** For a method of Method or UnboundMethod: whether it calls the method that is held. */
  static boolean isCall(DynamicMethod method) {
    return switch (method.getName()) {
      case "call", "[]", "===", "bind_call" -> true;
      default -> false;
    };
  }

  private static String ownerOf(DynamicMethod method) {
    RubyModule owner = method.getImplementationClass();
    return owner instanceof MetaClass meta && meta.getAttached() instanceof RubyModule attached
        ? attached.getName() + "."
        : owner.getOrigin().getName();
  }
}
