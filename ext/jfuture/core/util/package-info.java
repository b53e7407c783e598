/**
 * Small tools that know nothing of futures. Each stands alone, and any thread may call it. Only
 * {@link Spin} has state, which is racy by design: it only steers a guess.
 */
package jfuture.core.util;
