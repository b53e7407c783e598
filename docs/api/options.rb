# frozen_string_literal: true

# The options and errors that several functions share. .yardopts has YARD read this file first.

# @!macro [new] executor
#   @param executor [Symbol, String, Executor] the name of the pool that runs the block, or any Java executor
#   @param detached [Boolean] whether the block is outside its creator's database transaction. A periodic job always is.

# @!macro [new] access_timeout
#   @param access_timeout_millis [Numeric, String, nil] how long each reader of the new future waits before it gets
#     a `TimeoutException`. The work goes on.

# @!macro [new] start
#   @param delay_millis [Numeric, String, nil] how long to wait before the block starts. No thread is held meanwhile.
#   @param lazy [Boolean] whether to start only when the future is first read, or a callback is added to it

# @!macro [new] deadline
#   @param deadline_millis [Numeric, String, nil] the time after which the future fails with a `TimeoutException`,
#     and its work is cancelled. It counts from this call.

# @!macro [new] cancellation
#   @param cancel_on [JFuture, Promise, nil] cancels the work when it settles, whether it succeeds or fails
#   @param interruptible [Boolean] whether a cancellation also raises inside the block, at the point where it waits

# @!macro [new] bad_call
#   @raise [ArgumentError] if the block is missing, or an argument or option is not valid

# @!macro [new] refusal
#   @raise [java.util.concurrent.RejectedExecutionException] if the pool is shut down, or if it is full and its
#     `fallback_policy:` is `:abort`

# @!macro [new] inputs
#   @param inputs [Array<JFuture, Promise, Object>] futures, promises or plain values. Pass them one by one, or in
#     one Array or Hash.

# @!macro [new] pool_name
#   @param name [Symbol, String] the name for `executor:`. A pool that has this name already loses it.

# @!macro [new] mailbox
#   @param executor [Symbol, String, Executor] the pool that runs the calls
#   @param mailbox_size [Numeric, String] how many calls may wait
#   @param detached [true] says that the calls are outside their callers' database transactions, as they always are

# @!macro [new] unnamed
#   @note This name is not a public constant. Rely on the methods alone.
