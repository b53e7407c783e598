# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Copies a lookup context, which holds the formats, variants and locale that templates are chosen by. Rendering
    # changes it, so no two threads may share one.
    module Lookups
      def self.copy(original)
        original.dup.tap { |copy| copy.instance_variable_set(:@details, Internals.field(original, :@details).dup) }
      end

      # Copies the lookup context for a block, and ties it to I18n. If the block changes its locale, the choice of
      # templates then follows, as it does in an action.
      def self.for_block(original)
        copy(original).tap do |own|
          own.locale = ::I18n.locale unless own.locale == ::I18n.locale
          ::I18n.config = ::ActionView::I18nProxy.new(::I18n.config, own)
        end
      end
    end
  end
end
