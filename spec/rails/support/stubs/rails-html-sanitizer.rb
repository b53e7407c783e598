# frozen_string_literal: true

# Action View requires this gem, which needs Nokogiri's native code. Only the error page sanitizes here, and only
# text that it has escaped already.
module Rails
  module HTML4
    class Sanitizer
      def self.best_supported_vendor = self
      def self.safe_list_sanitizer = self
      def sanitize(html, _options = {}) = html
    end
  end
  HTML = Html = HTML4
end
