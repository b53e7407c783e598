# frozen_string_literal: true

require_relative "uncarried_read"

class JFuture < BasicObject
  module Testing
    # The steps of a call of `strict!`, or of a strict example.
    module StrictTest
      # The keys that the current test ignores. A test that runs inside another one ignores that one's keys too.
      IGNORED = Local.new([].freeze)

      class << self
        def run(ignore, &block) = watching(ignore) { checked(&block) }

        # Runs the block and collects the futures that it makes. It checks nothing itself, so the block has to call
        # `check`.
        def watching(ignore, &block)
          unless ::Array === ignore && ignore.all? { |key| ::Symbol === key || ::String === key }
            raise ::ArgumentError, "ignore must be an Array of Symbols or Strings, not #{ignore.inspect}"
          end

          IGNORED.bind(IGNORED.value + ignore.map(&:to_sym)) { Native.audited(&block) }
        end

        # Waits for the futures, and raises the first mistake since the last call. If that is a future's failure, it
        # yields before raising.
        def check(earlier_error = nil)
          failed, reads = wait(earlier_error)
          if ::JFuture === failed
            # Print the missed keys as a warning, because a missing key is often why the block has failed.
            warn_of(reads)
            yield if block_given?
            ::JFuture.await(failed)
          end
          raise StrictError, reads.join("\n\n"), reads.first.backtrace if reads.any?
        end

        private

        # Runs the block and then checks its futures. If the block raises, that error wins. The futures are still waited
        # for, or they would write into the next test.
        def checked
          yield
        rescue ::Exception => e # rubocop:disable Lint/RescueException -- a failed assertion is no StandardError
          own_error = e
          warn_of(wait(e).last) unless ::SignalException === e || ::SystemExit === e
          raise
        ensure
          check unless own_error || ::Thread.current.status == "aborting"
        end

        def wait(earlier_error)
          failed, reads = Native.conclude_audit { |awaited| warn still_waiting(awaited, earlier_error) }
          reads = reads.map { |read| UncarriedRead.new(*read) }
          [failed, reads.reject { |read| read.built_in? || IGNORED.value.include?(read.key) }]
        end

        def warn_of(reads) = reads.each { |read| warn "j_future: #{read}" }

        def still_waiting(awaited, earlier_error)
          ["j_future: a strict test is still waiting for #{awaited}.",
           "Let that work end before the test does, or make it interruptible: true and cancel it.",
           *("The test has already failed: #{earlier_error.message}" if earlier_error)].join("\n")
        end
      end
    end
    private_constant :StrictTest
  end
end
