# frozen_string_literal: true

module RuboCop
  module Cop
    module JFuture
      # What is known of a value. It is a sorted Array of the kinds that the value can have, such as [:future, :nil],
      # or nil if it can be anything. A job is the future of `JFuture.every`, which never has a value.
      # :unset says that an instance variable may not have been assigned yet, and that the code seems to expect so.
      module Kinds
        FUTURE = %i[future].freeze
        NIL = %i[nil].freeze
        UNSET = %i[unset].freeze
        HASH = %i[hash].freeze

        # What the gem's functions give, by their class.
        FUNCTIONS = {
          "JFuture" => %i[new all settled any race on_success recover map retrying from]
                    .to_h { |name| [name, :future] }.merge(every: :job),
          "JFuture::Promise" => { new: :promise },
          "JFuture::Channel" => { new: :channel, select: :future },
          "JFuture::Actor" => { new: :actor, supervise: :actor, stop: :future, termination: :future },
          "Hash" => { new: :hash }
        }.freeze

        # The methods that give a future, by the kind of their receiver.
        METHODS = { future: %i[on_complete], job: %i[on_complete], promise: %i[future],
                    channel: %i[async_pop async_push] }.freeze

        # An actor gives a future for every call but these.
        ANSWERED_BY_ACTOR = %i[class is_a? kind_of? instance_of? nil? hash eql? object_id respond_to? inspect to_s
                               pretty_inspect pretty_print == != ! equal? __id__ __send__ instance_eval
                               instance_exec].freeze

        module_function

        def join(one, other)
          (one | other).sort if one && other
        end

        def join_all(all)
          all.reduce { |one, other| join(one, other) }
        end

        def future?(kinds)
          !kinds.nil? && (kinds - UNSET).any? && (kinds - %i[future job unset]).empty?
        end

        def of_call(call, receiver_kinds)
          receiver = call.receiver
          if receiver&.const_type?
            kind = FUNCTIONS.dig(receiver.const_name, call.method_name)
            [kind] if kind
          elsif receiver_kinds && (receiver_kinds - UNSET).all? { |one| gives_future?(one, call) }
            FUTURE
          end
        end

        def gives_future?(kind, call)
          return METHODS.fetch(kind, []).include?(call.method_name) unless kind == :actor

          !ANSWERED_BY_ACTOR.include?(call.method_name) && !call.assignment_method?
        end
      end
      private_constant :Kinds
    end
  end
end
