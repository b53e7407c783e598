/**
 * Turns what a Ruby call brings into what the core takes: {@link Options} and {@link Arguments}
 * into checked values, and a block into a {@link RubyBody}. {@link Extension} is the gem's state in
 * one runtime. None is static, because a server may embed several.
 *
 * <p>Every argument is checked before any work starts. A body is made on its creator's thread,
 * where it captures the context. It does not change after that, may run on several threads at once,
 * and leaves each as it found it.
 */
package jfuture.ruby.binding;
