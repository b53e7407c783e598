# frozen_string_literal: true

# Action View requires this gem, which needs Nokogiri's native code. The specs sanitize nothing.
