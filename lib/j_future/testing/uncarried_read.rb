# frozen_string_literal: true

class JFuture < BasicObject
  module Testing
    # A block's read of a key or a thread variable that its creator had, and that was not carried.
    class UncarriedRead
      # Ruby, Rails and the test frameworks keep these for each thread on purpose, or the gem carries them for Rails.
      # Rails 7 has few of them, because it keeps its state elsewhere. Its deprecators use concurrent-ruby's two.
      BUILT_IN = ::Regexp.union(
        /\A(__recursive_key__|__inspect_key__|__\w+_LAST_\w*ERROR__|DRb|JSON\.create_id|net_imap_tag)\z/,
        /\A(__rspec|current_spec|describe_stack)\z/,
        /\A(Action(Cable|Controller|Dispatch|Mailbox|Mailer|Text|View)|Active(Job|Model|Record|Storage|Support))::/,
        /\A(attr_[A-Z]|activesupport_tagged_logging_tags:)/,
        /\A(_event_stack|_timestack|_timestack_monotonic|current_attributes_instances|time_zone|beginning_of_week)\z/,
        /\Aar_(connected_to_stack|connection_handler|prepared_statements_disabled_cache)\z/,
        /\A(no_touching_classes|prevent_writes|read_uncommitted|xml_mini_backend|i18n_config|i18n_fallbacks)\z/,
        /\Aconcurrent_(thread|fiber)_locals\z/
      )

      attr_reader :key, :backtrace

      def initialize(key, variable, block, backtrace)
        @key = key
        @variable = variable
        @block = block
        @backtrace = backtrace
      end

      def built_in? = BUILT_IN.match?(key)

      def to_s
        <<~TEXT.chomp
          #{@variable ? "The thread variable #{key.inspect}" : "Thread.current[#{key.inspect}]"} was read at #{line}.
          That was in the block at #{@block}, which runs on another thread and does not get its creator's value.
          To carry the value, #{cure}.
          If each thread is meant to have its own, give ignore: [#{key.inspect}] to strict! or to the tag strict_futures:.
        TEXT
      end

      private

      def line = backtrace.fetch(0, @block).sub(/:in [`'].*/, "")

      def cure
        return "call JFuture.carry(#{key.inspect}) in an initializer" unless @variable

        "set it in a JFuture.propagate hook, since JFuture.carry takes only keys of Thread.current[]"
      end
    end
    private_constant :UncarriedRead
  end
end
