# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Copies a lookup context, which holds the formats, variants and locale that templates are chosen by. Rendering
    # changes it, so no two threads may share one.
    module Lookups
      def self.copy(original)
        original.dup.tap { |copy| copy.instance_variable_set(:@details, Internals.field(original, :@details).dup) }
      end

      # As in an action, the choice of templates follows the block's locale from here on.
      def self.for_block(original)
        copy(original).tap do |own|
          own.locale = ::I18n.locale unless own.locale == ::I18n.locale
          ::I18n.config = ::ActionView::I18nProxy.new(::I18n.config, own)
        end
      end
    end
  end
end
