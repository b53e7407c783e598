# frozen_string_literal: true

# Action View requires this gem, which needs Nokogiri's native code. The specs sanitize nothing.
module Rails
  module HTML4
    class Sanitizer; end # rubocop:disable Lint/EmptyClass
  end

  module HTML
    class Sanitizer
      def self.best_supported_vendor = HTML4::Sanitizer
    end
  end
end
