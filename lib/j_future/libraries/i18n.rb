# frozen_string_literal: true

class JFuture < BasicObject
  # A creator's locale. Each run gets an I18n config of its own, because setting a locale changes the config in
  # place, and from i18n 1.15 on a block inherits its creator's config through Fiber[].
  class Locale
    FALLBACKS = :i18n_fallbacks

    def self.capture = (new if defined?(::I18n.config))
    def self.around(locale, &block) = locale ? locale.around(&block) : yield

    # In an action the config is Action View's proxy, and a copy of that would still write to the original.
    def initialize
      config = ::I18n.config
      @config = (config.respond_to?(:original_config) ? config.original_config : config).dup
      @fallbacks = ::Thread.current[FALLBACKS]
    end

    def around
      own_fallbacks = ::Thread.current[FALLBACKS]
      own_config = ::I18n.config
      switch(@config.dup, @fallbacks)
      yield
    ensure
      switch(own_config, own_fallbacks) if own_config
    end

    # For use inside `around`, after other code has had the chance to set a locale.
    def reassert = (::I18n.config = @config.dup unless ::I18n.locale == @config.locale)

    private

    def switch(config, fallbacks)
      ::I18n.config = config
      ::Thread.current[FALLBACKS] = fallbacks unless ::Thread.current[FALLBACKS].equal?(fallbacks)
    end

    # Under Rails, Execution does this around the executor.
    Native.propagate_library(:i18n, -> { capture unless defined?(::JFuture::Railtie) }) do |locale, task|
      locale.around { task.call }
    end
  end
  private_constant :Locale
end
