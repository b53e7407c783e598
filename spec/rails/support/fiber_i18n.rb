# frozen_string_literal: true

# A stand-in for i18n 1.15, which Debian lacks. That version keeps its config in Fiber[], and a Fiber that has
# inherited one takes a `dup` of it at first use.
module FiberI18n
  class << self
    attr_accessor :in_use
  end

  def config
    return super unless FiberI18n.in_use

    config = Fiber[:i18n_config] || I18n::Config.new
    config.instance_variable_get(:@owner).equal?(Fiber.current) ? config : (self.config = config.dup)
  end

  def config=(config)
    config.instance_variable_set(:@owner, Fiber.current) if FiberI18n.in_use
    FiberI18n.in_use ? Fiber[:i18n_config] = config : super
  end

  I18n.singleton_class.prepend(self)
end
