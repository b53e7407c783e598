# frozen_string_literal: true

# Prints, as JSON, what YARD reads in docs/api/. It has a runtime to itself, because YARD changes core classes.
require "json"
require "yard"

root = File.expand_path("../../..", __dir__)
sources = File.readlines(File.join(root, ".yardopts"), chomp: true).grep(/\.rb\z/)
YARD::Parser::SourceParser.parse(sources.map { |source| File.join(root, source) })

entries = YARD::Registry.all(:class, :module, :method, :constant).to_h do |entry|
  parameters = entry.type == :method ? entry.parameters.map { |name, _| name.delete("*") } : []
  [entry.path, { type: entry.type, text: entry.docstring.to_s, parameters: parameters,
                 described: entry.tags(:param).reject { |tag| tag.text.empty? }.map(&:name),
                 result: entry.has_tag?(:return), examples: entry.tags(:example).map(&:text) }]
end
puts JSON.generate(entries)
