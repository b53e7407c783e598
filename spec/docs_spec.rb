# frozen_string_literal: true

RSpec.describe "the Ruby examples" do
  include DocClaims

  def target(link, from:) = link.empty? ? from : File.expand_path(link, File.dirname(from))

  def anchors_of(path)
    titles = File.read(path, encoding: "UTF-8").scan(/^#+ (.+)/).flatten
    titles.map { |title| title.downcase.delete("^a-z0-9 _-").tr(" ", "-") }
  end

  Dir.glob(%w[*.md docs/*.md], base: Runtimes::ROOT).each do |page|
    path = File.join(Runtimes::ROOT, page)
    text = File.read(path, encoding: "UTF-8")

    it "of #{page} link to pages that exist" do
      links = text.scan(%r{\]\(([\w./-]+)(?:#[\w-]+)?\)}).flatten
      expect(links.reject { |link| File.exist?(target(link, from: path)) }).to eq []
    end

    it "of #{page} link to headings that exist" do
      links = text.scan(%r{\]\(([\w./-]*)#([\w-]+)\)})
      expect(links.reject { |link, anchor| anchors_of(target(link, from: path)).include?(anchor) }).to eq []
    end

    next unless text.include?("```ruby")

    it "of #{page} run, and give the values that they show" do
      needs_rails = %w[rails guide sharing views transactions tenants].include?(File.basename(page, ".md"))
      setup = "require '#{__dir__}/rails/app/config/application'; Rails.application.boot" if needs_rails
      warnings = expect_claims_to_hold(path, setup: setup)
      expect(warnings).not_to include "j_future:"
    end
  end
end
