# frozen_string_literal: true

class JFuture < BasicObject
  # A creator's locale. Each run gets an I18n config of its own, because setting a locale changes the config in
  # place, and from i18n 1.15 on a block inherits its creator's config through Fiber[].
  class Locale
    FALLBACKS = :i18n_fallbacks

    def self.capture = (new if defined?(::I18n.config))

    # Copies the creator's config. In an action that is Action View's proxy, whose copy would still write to the
    # original, so this copies the config behind it.
    def initialize
      config = ::I18n.config
      @config = (config.respond_to?(:original_config) ? config.original_config : config).dup
      @fallbacks = ::Thread.current[FALLBACKS]
    end

    # Puts the captured locale in place, and returns the thread's own state for `leave`. These are two methods, and not
    # one that yields, because that is cheaper for each future under Rails.
    def enter
      own = [::I18n.config, ::Thread.current[FALLBACKS]]
      ::I18n.config = @config.dup
      ::Thread.current[FALLBACKS] = @fallbacks unless own.last.equal?(@fallbacks)
      own
    end

    # Puts the captured locale back if other code, such as a callback of Rails' executor, has changed it since `enter`.
    def reassert = (::I18n.config = @config.dup unless ::I18n.config.locale == @config.locale)

    def leave((config, fallbacks))
      ::I18n.config = config
      thread = ::Thread.current
      thread[FALLBACKS] = fallbacks unless thread[FALLBACKS].equal?(fallbacks)
    end

    Native.propagate_without_framework(:i18n, -> { capture }) do |locale, task|
      own = locale.enter
      task.call
    ensure
      locale.leave(own) if own
    end
  end
  private_constant :Locale
end
