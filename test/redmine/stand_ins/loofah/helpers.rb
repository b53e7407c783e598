# frozen_string_literal: true

module Loofah
  # Redmine derives a class from this to read incoming mail, which no page does.
  class Scrubber; end # rubocop:disable Lint/EmptyClass
end
