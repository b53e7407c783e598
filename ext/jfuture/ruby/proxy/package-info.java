/**
 * The object that passes for a future's value. A call on a {@link FutureProxy} reaches a {@link
 * Forwarder}, which gets the value through {@link Awaiting} and calls the same method on it. {@link
 * ProxyMethods} defines the exceptions, and {@link PlainValues} finds futures in arguments, for a
 * {@link StandIn} or for {@link TemplateValues}.
 *
 * <p>A forwarded call pushes no frame, and keeps its keywords across the wait. From its first
 * successful read on, a proxy holds the value and no longer the cell.
 *
 * <p>Any thread may call a proxy, and nothing here takes a lock. The method caches are racy by
 * design: an entry is immutable, and is checked against the value's class on each call.
 */
package jfuture.ruby.proxy;
