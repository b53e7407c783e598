# frozen_string_literal: true

module TaskList
  # A filter of Redmine's Markdown, which the fixtures do not use.
  Filter = Class.new
end
