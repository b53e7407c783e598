package jfuture.core.util;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks what may be null. The project's own, so that a JDK and JRuby suffice to compile it. */
@Target(ElementType.TYPE_USE)
public @interface Nullable {}
