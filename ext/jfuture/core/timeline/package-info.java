/**
 * When the blocks of one piece of work were queued, and when they ran. A {@link Recording} makes a
 * {@link Timeline}, which {@link TextChart}, {@link SvgChart} and {@link TraceJson} write out.
 *
 * <p>A recording travels in its work's context, so it hears no other work, and costs that nothing.
 * Names and paths are users' text, and each form escapes them. No output depends on the locale.
 *
 * <p>A recording's monitor guards it, and times are read under that, so the runs of one thread nest
 * exactly. A timeline is immutable.
 */
package jfuture.core.timeline;
