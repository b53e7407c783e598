# frozen_string_literal: true

# A stand-in for i18n 1.15, which Debian lacks. That version keeps its config in Fiber[], and a Fiber that has
# inherited one takes a `dup` of it at first use.
module FiberI18n
  class << self
    attr_accessor :in_use
  end

  def config
    return super unless FiberI18n.in_use

    owner, config = Fiber[:spec_i18n]
    owner.equal?(Fiber.current) ? config : (self.config = config&.dup || I18n::Config.new)
  end

  def config=(config)
    FiberI18n.in_use ? Fiber[:spec_i18n] = [Fiber.current, config] : super
  end

  I18n.singleton_class.prepend(self)
end
