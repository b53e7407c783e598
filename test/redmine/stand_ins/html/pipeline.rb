# frozen_string_literal: true

module HTML
  # Redmine's Markdown needs this gem, which needs native code. The fixtures are in Textile, which does not.
  class Pipeline
    Filter = TextFilter = SanitizationFilter = Class.new

    def initialize(*); end
  end
end
