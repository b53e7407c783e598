# frozen_string_literal: true

require_relative "analysis"
require_relative "corrections"
require_relative "results"

module RuboCop
  module Cop
    module JFuture
      # Finds a future in a place where Ruby does not call it, and so takes the future itself for the value.
      #
      # @example
      #   # bad
      #   admin = JFuture.new { user.admin? }
      #   allow if admin
      #
      #   # good
      #   allow if JFuture.await(admin)
      class MissingAwait < Base
        extend AutoCorrector

        MSG = "%<problem>s. Wrap it in `JFuture.await`."
        JOB_MSG = "%<problem>s. A periodic job has no value to wait for."
        PROBLEMS = {
          condition: "A future is always true as a condition",
          operand: "A future is always true on the left of `%<operator>s`",
          safe_call: "A future is never nil before `&.`",
          subject: "A future does not match as its value does",
          comparison: "A future does not compare as its value does on the right of `%<operator>s`",
          key: "A future that is stored as a Hash key is not found by its value",
          predicate: "A future is always true as the result of `%<operator>s`"
        }.freeze
        TESTS_OF_TRUTH = %i[condition operand safe_call].freeze
        COMPARISONS = %i[== != === < <= > >= <=> eql? equal?].freeze

        # The patterns that work on a future, because they call a method of the subject or do not look at it.
        PATTERNS_THAT_CALL = %i[array_pattern array_pattern_with_tail hash_pattern find_pattern match_var].freeze

        # @!method future_class?(node)
        def_node_matcher :future_class?, "(const {nil? cbase} :JFuture)"

        # @!method defined_name(node)
        def_node_matcher :defined_name, "(block (send _ {:define_method :define_singleton_method} ({sym str} $_)) ...)"

        # Skips the analysis for a file that never mentions the gem, as most files do not.
        def on_new_investigation
          @analysis = Analysis.new((processed_source.ast if processed_source.buffer.source.include?("JFuture")))
        end

        def on_if(node)
          check(node.children.first, :condition)
        end
        alias on_while on_if
        alias on_until on_if
        alias on_while_post on_if
        alias on_until_post on_if
        alias on_if_guard on_if
        alias on_unless_guard on_if

        def on_and(node)
          check(node.lhs, :operand, node.operator)
        end
        alias on_or on_and

        def on_or_asgn(node)
          target, value = *node
          check_stored_key(target)
          return if !@analysis.surely_future?(target) || (node.or_asgn_type? && @analysis.future?(value))

          report(target, :operand, node.loc.operator.source.chop) { |corrector| Corrections.spell_out(corrector, node) }
        end
        alias on_and_asgn on_or_asgn

        def on_op_asgn(node)
          check_stored_key(node.children.first)
        end

        def on_case(node)
          tests = node.when_branches.flat_map(&:conditions)
          return tests.each { |test| check(test, :condition) } unless node.condition

          check_subject(node.condition, tests)
        end

        def on_case_match(node)
          check_subject(node.condition, node.in_pattern_branches.map(&:pattern))
        end

        def on_match_pattern(node)
          check_subject(node.children.first, [node.children.last])
        end
        alias on_match_pattern_p on_match_pattern

        def on_pair(node)
          check(node.key, :key)
        end

        def on_send(node)
          check_stored_key(node) if node.method?(:[]=) || node.method?(:store)
          return unless COMPARISONS.include?(node.method_name) && node.arguments.one?

          # An operator of a future waits for its operand.
          return if future_class?(node.receiver) || @analysis.future?(node.receiver)

          check(node.first_argument, :comparison, node.method_name)
        end

        def on_csend(node)
          check(node.receiver, :safe_call) unless node.method?(:is_done?) || node.method?(:on_complete)
          on_send(node)
        end

        def on_def(node)
          check_predicate(node.method_name, node.body)
        end
        alias on_defs on_def

        def on_block(node)
          defined_name(node) { |name| check_predicate(name, node.body) }
        end

        private

        def check_subject(subject, tests)
          return if tests.any? { |test| future_class?(test) }

          check(subject, :subject) unless tests.all? { |test| PATTERNS_THAT_CALL.include?(test.type) }
        end

        # An Array takes a future for an index, so the receiver must be known to be a Hash.
        def check_stored_key(call)
          check(call.first_argument, :key) if call.call_type? && @analysis.hash?(call.receiver)
        end

        def check_predicate(name, body)
          return unless body && name.to_s.end_with?("?")

          Results.of_method(body).each { |value| check(value, :predicate, name) }
        end

        def check(node, place, operator = nil)
          Results.of(node).each do |value|
            next unless TESTS_OF_TRUTH.include?(place) ? @analysis.surely_future?(value) : @analysis.future?(value)

            report(value, place, operator) { |corrector| Corrections.await(corrector, value) }
          end
        end

        # Reports an offence. A periodic job is not corrected, because awaiting it would wait for ever.
        def report(node, place, operator, &correction)
          problem = PROBLEMS.fetch(place).sub("%<operator>s", operator.to_s)
          return add_offense(node, message: format(JOB_MSG, problem: problem)) if @analysis.job?(node)

          add_offense(node, message: format(MSG, problem: problem), &correction)
        end
      end
    end
  end
end
