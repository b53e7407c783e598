/** Futures, pools and timers in plain Java. Internal to the gem: nothing here is public API. */
package jfuture.core;
