# frozen_string_literal: true

require "rspec/core"
require_relative "testing"

class JFuture < BasicObject
  module Testing
    # Makes each RSpec example strict. The tag `strict_futures: false` leaves one out.
    module StrictExamples
      UNREAD = ["", "This failure comes from a future that nothing read.",
                "Read the future with JFuture.await, or handle its failure with JFuture.recover."].freeze

      STRICT = Local.new(false)

      class << self
        # Checks the example in an `after` hook of its group. That runs after the group's other `after` hooks, which may
        # be what lets a block end. It also runs before the configuration's hooks and inside every `around` hook, which
        # is where transactions are rolled back.
        def included(group) = group.after { |example| StrictExamples.check(example) }

        def around(example)
          return STRICT.bind(false) { run(example) } unless strict?(example.metadata.fetch(:strict_futures, true))

          StrictTest.watching do
            STRICT.bind(true) do
              run(example)
              # Check once more, for any futures that later hooks have made.
              check(example.example)
            end
          end
        end

        def check(example)
          return unless STRICT.value

          StrictTest.check(example.exception) do
            example.metadata[:extra_failure_lines] = Array(example.metadata[:extra_failure_lines]) | UNREAD
          end
        end

        private

        def run(example) = example.metadata[:inline_futures] ? Testing.inline! { example.run } : example.run

        def strict?(tag)
          return tag if [true, false, nil].include?(tag)

          raise ::ArgumentError, "strict_futures must be true or false, not #{tag.inspect}"
        end
      end
    end
    private_constant :StrictExamples

    ::RSpec.configure do |config|
      config.backtrace_exclusion_patterns << %r{/lib/j_future/(rspec|testing)\b}
      config.include StrictExamples
      config.around { |example| StrictExamples.around(example) }
    end
  end
end
