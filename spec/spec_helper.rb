# frozen_string_literal: true

require "timeout"
require "j_future"
Dir[File.join(__dir__, "support/*.rb")].each { |file| require file }

TimeoutException = Java::JavaUtilConcurrent::TimeoutException
Rejected = Java::JavaUtilConcurrent::RejectedExecutionException
Factory = JFuture::ExecutorFactory

# Specs fail futures on purpose. Reports are checked in runtimes of their own.
JFuture.on_unhandled_error { nil }

RSpec.configure do |config|
  config.disable_monkey_patching!
  config.fail_if_no_examples = true
  # `bin/rake test` leaves out the examples that start a process or boot a library anew, and those that work at scale.
  %i[process scale].each { |tag| config.define_derived_metadata(tag) { |tags| tags[:slow] = true } }
  config.include Futures
  config.include Runtimes
  config.include Memory
  config.around { |example| Watchdog.guard(example.full_description) { example.run } }
  config.before { @gate = new_gate }
  config.after { Invariants.verify }
  config.after { release_gates_and_pools }
end
