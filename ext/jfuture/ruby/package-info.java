/** The JRuby extension: the proxy, the functions on JFuture, argument checks and errors. */
package jfuture.ruby;
