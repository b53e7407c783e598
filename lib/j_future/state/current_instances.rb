# frozen_string_literal: true

class JFuture < BasicObject
  # A block's table of CurrentAttributes. An instance is made when the block first uses it, because Rails' executor
  # resets each one at the block's end, and that is dear. It shares the values of its attributes with its creator's.
  class CurrentInstances < ::Hash
    NONE = {}.freeze

    class << self
      # Is set where code is reloaded, so that a block which starts after a reload gets an instance of the new class.
      attr_accessor :reloading

      def copy(instance, type = instance.class)
        plain = Native.one_variable?(instance) && type.equal?(instance.class)
        plain ? Native.copy_parts(instance) : remake(instance, type)
      end

      private

      # Only a variable that cannot be copied needs the class's own set-up.
      def remake(instance, type)
        others = instance.instance_variables - [:@attributes]
        parts = others.to_h { |name| [name, Native.copy(instance.instance_variable_get(name)) { NONE }] }
        made = parts.reject! { |_, part| NONE.equal?(part) } ? type.new : type.allocate
        parts.each { |name, part| made.instance_variable_set(name, part) }
        made.tap { made.instance_variable_set(:@attributes, instance.instance_variable_get(:@attributes).dup || {}) }
      end
    end

    def initialize(source)
      super()
      @unused = CurrentInstances === source ? source.unused : NONE
      @unused = @unused.merge(source.transform_values { CurrentInstances.copy(_1) }) unless source.empty?
    end

    def default(name = nil)
      return unless (instance = @unused[name])

      latest = ::ActiveSupport::Inflector.safe_constantize(instance.class.name) if CurrentInstances.reloading
      self[name] = CurrentInstances.copy(instance, latest || instance.class)
    end

    # Rails calls these only to reset every instance.
    def each_value = (@unused = NONE) && super
    def clear = (@unused = NONE) && super

    protected

    attr_reader :unused
  end
  private_constant :CurrentInstances
end
