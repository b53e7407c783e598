package jfuture.ruby.race;

import java.util.regex.Pattern;

/**
 * What is known of a probe when its code is built. {@code name} is that of a variable or a method,
 * and {@code label} is what the code calls that variable, or the method's receiver, if anything.
 */
record Site(String name, String label, String place, int marks) {
  static final int WRITE = 1;
  static final int BLOCK = 1 << 1;
  static final int ON_SELF = 1 << 2;
  static final int SUPER = 1 << 3;

  /** The call is one that takes a Mutex or a Monitor, or that makes a Thread. */
  static final int NAMES_PRIMITIVE = 1 << 4;

  /** The call seems to take a lock of another kind, such as a Java monitor or a database's. */
  static final int NAMES_LOCK = 1 << 5;

  /** The call's first argument is the name of an instance variable. */
  static final int NAMES_VARIABLE = 1 << 6;

  /** The call does not look at what a collection holds. */
  static final int LEAVES_CONTENTS = 1 << 7;

  /** The bits from here on hold the depth of a local variable. */
  static final int DEPTH_SHIFT = 8;

  /** The methods that change at least one of Array, Hash, Set and String. */
  private static final Pattern CHANGING =
      Pattern.compile(
          """
          \\w+!|<<|\\[]=|add\\??|append|append_as_bytes|bytesplice|clear|compare_by_identity|concat
          |default=|default_proc=|delete\\??|delete_at|delete_if|fill|force_encoding|insert|keep_if|pop
          |merge|prepend|push|rehash|replace|reset|setbyte|shift|store|subtract|unshift|update
          |instance_variable_set|remove_instance_variable""",
          Pattern.COMMENTS);

  private static final Pattern PRIMITIVE =
      Pattern.compile("(mon_|mu_)?(synchronize|(try_)?(lock|enter))|try_mon_enter");
  private static final Pattern LOCK = Pattern.compile("synchronized|flock|with_(\\w+_)?lock!?");
  private static final Pattern VARIABLE =
      Pattern.compile("instance_variable_(get|set|defined\\?)|remove_instance_variable");
  private static final Pattern OUTWARD =
      Pattern.compile(
          "!|nil\\?|is_a\\?|kind_of\\?|instance_of\\?|respond_to\\?|class|equal\\?|frozen\\?|freeze|object_id|itself|tap|then");

  static int marksOfCall(String name, String receiver, boolean hasBlock) {
    boolean makesThread = hasBlock && receiver.equals("Thread") && name.matches("new|start|fork");
    return mark(CHANGING, name, WRITE)
        | mark(LOCK, name, NAMES_LOCK)
        | mark(VARIABLE, name, NAMES_VARIABLE)
        | mark(OUTWARD, name, LEAVES_CONTENTS)
        | (makesThread ? NAMES_PRIMITIVE : mark(PRIMITIVE, name, NAMES_PRIMITIVE));
  }

  private static int mark(Pattern names, String name, int mark) {
    return names.matcher(name).matches() ? mark : 0;
  }

  boolean has(int mark) {
    return (marks & mark) != 0;
  }
}
