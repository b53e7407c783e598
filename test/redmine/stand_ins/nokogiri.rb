# frozen_string_literal: true

module Nokogiri
  # Redmine makes Nokogiri the parser of XML requests, and Active Support then extends these. No request here is XML.
  module XML
    Document = Class.new
    Node = Class.new
  end
end
