/**
 * A background job ends as a transaction does: after its futures, and with the first failure that
 * nothing has read. So a {@link JobRun} is the one transaction of a link that has no connection,
 * and all the rules for which futures it owns, waits for and cancels are those of a transaction.
 */
package jfuture.core.job;
