/**
 * The private functions that the gem's Ruby layer calls, as methods of JFuture::Native. They are no
 * part of the public API.
 */
package jfuture.ruby.hooks;
