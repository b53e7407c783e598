# frozen_string_literal: true

class JFuture < BasicObject
  # Keeps irb from waiting for a future, which would make it look as if nothing ran in the background.
  module Console
    # What is echoed for a future that has no value.
    class Notice
      def initialize(text) = @text = "#<JFuture #{text}>"
      def inspect = @text
      alias to_s inspect
    end

    # Is prepended to IRB::Inspector. It passes on any further arguments, because those differ from one version to the
    # next.
    module Inspector
      def init = super.tap { Console.hook_the_rest }

      def inspect_value(value, ...)
        # Hook irb's other parts now, because the gem may have been required at the prompt, after irb had started.
        Console.hook_the_rest
        super(Console.shown(value), ...)
      end
    end

    # Is prepended to IRB::ColorPrinter, which prints the futures inside an Array, a Hash or any other object.
    module Printer
      def pp(object) = super(Console.shown(object))
    end

    # Is prepended to irb's completion, which asks a variable for its methods each time that a key is typed after the
    # dot.
    module Completion
      CALL = /\A(?<variable>@?[[:lower:]_][[:word:]]*)(?<call>\.[^.]*)?\z/

      def retrieve_completion_data(input, bind: ::IRB.CurrentContext.workspace.binding, doc_namespace: false)
        typed = CALL.match(input)
        return super unless typed && (typed[:call] || doc_namespace) && Console.pending?(typed[:variable], bind)

        Console.own_calls(typed[:variable], input) unless doc_namespace
      end
    end

    # Hooks the parts of irb that load late. Not every version or mode has all of them.
    def self.hook_the_rest
      completor = defined?(::IRB::RegexpCompletor) ? ::IRB::RegexpCompletor : old_completor
      printer = ::IRB::ColorPrinter if defined?(::IRB::ColorPrinter)
      parts = { Completion => completor, Printer => printer }.compact
      parts.each { |hook, part| part.prepend(hook) unless part.include?(hook) }
    end

    def self.old_completor = (::IRB::InputCompletor.singleton_class if defined?(::IRB::InputCompletor))

    def self.pending?(variable, bind)
      object = bind.eval(variable) if variable.start_with?("@") || bind.local_variable_defined?(variable)
      ::JFuture === object && !object.is_done?
    end

    def self.own_calls(variable, start)
      %w[is_done? on_complete].map { |name| "#{variable}.#{name}" }.select { |call| call.start_with?(start) }
    end

    def self.shown(object)
      return object unless ::JFuture === object

      case ::JFuture.outcome(object)
      in { state: :fulfilled, value: } then value
      in { state: :pending } then Notice.new("pending: #{Native.describe(object)}")
      in { state: :failed, error: } then Notice.new("failed: #{error.class}: #{Native.printable(error.message)}")
      in { error: } then Notice.new(error.message)
      end
    end
  end
  private_constant :Console
end
