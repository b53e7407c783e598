# frozen_string_literal: true

class JFuture < BasicObject
  module Testing
    # The steps of a call of `strict!`, or of a strict example.
    module StrictTest
      class << self
        def run(&block) = watching { checked(&block) }
        def watching(&block) = Native.tracked { Native.audited(&block) }

        # Waits for the futures. If one has failed since the last call, and nothing has read it, this yields and raises.
        # Otherwise it raises the races since then.
        def check(earlier_error = nil)
          failed = wait(earlier_error)
          races = take_races
          raise races if races && !(::JFuture === failed)
          return unless ::JFuture === failed

          mention(races)
          yield if block_given?
          ::JFuture.await(failed)
        end

        private

        # Runs the block and then checks its futures. If the block raises, that error wins. The futures are still waited
        # for, or they would write into the next test.
        def checked
          yield
        rescue ::Exception => e # rubocop:disable Lint/RescueException -- a failed assertion is no StandardError
          own_error = e
          unless ::SignalException === e || ::SystemExit === e
            wait(e)
            mention(take_races)
          end
          raise
        ensure
          check unless own_error || ::Thread.current.status == "aborting"
        end

        def wait(earlier_error) = Native.conclude_audit { |awaited| warn still_waiting(awaited, earlier_error) }

        def take_races = Native.take_races.then { |messages| RaceError.new(messages.join("\n\n")) if messages.any? }

        # Another error wins, but the race may be its cause.
        def mention(races) = (warn "#{races.class}: #{races.message}" if races)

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
