package jfuture.ruby.race;

/**
 * What a probe has seen. {@code name} is that of the location, and {@code label} is what the code
 * calls it, if anything. {@code isMemo} marks the write that ends a memo.
 */
record Use(String name, String label, String place, boolean isWrite, boolean isMemo) {}
