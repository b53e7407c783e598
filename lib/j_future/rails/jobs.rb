# frozen_string_literal: true

class JFuture < BasicObject
  # Is prepended to ActiveJob::Base, so that a job ends after its futures, and with a failure that nothing has read.
  # Those of `perform` are waited for inside its callbacks, and so inside `retry_on` and `discard_on` too.
  module Jobs
    def run_callbacks(kind, *)
      return super unless kind == :perform && block_given?

      Native.perform_job do |await_futures|
        super do
          result = yield
          await_futures.call
          result
        end
      end
    end

    Native.track_jobs
    ::ActiveJob::Base.prepend(self)
  end
  private_constant :Jobs
end
