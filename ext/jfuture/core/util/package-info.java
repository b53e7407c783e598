/**
 * Small tools that depend on no other package. Each stands alone, and any thread may call it. Only
 * {@link Spin} has state, which is racy by design: it only steers a guess.
 */
package jfuture.core.util;
