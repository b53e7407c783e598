# frozen_string_literal: true

require "j_future/testing"
require_relative "rails_helper"

RSpec.describe "strict tests under Rails" do
  let(:app) { File.join(__dir__, "app") }

  def strict(&block) = JFuture::Testing.strict!(&block)

  it "has no complaint about Rails' own state" do
    use = proc do
      Rails.logger.tagged("tag") { Rails.logger.silence { Rails.logger.info(Time.zone.now.beginning_of_week) } }
      ActiveSupport::Notifications.instrument("strict.spec") { Rails.cache.fetch("strict") { I18n.t("hello") } }
      Person.no_touching { Pet.suppress { Person.unscoped { Person.where(name: Current.user).to_a.to_json } } }
      ActiveRecord::Base.connected_to(role: :reading) { Person.connection.unprepared_statement { Person.count } }
      PagesController.render(inline: "<%= link_to 'a', '/' %>")
      ActiveSupport::Deprecation.new.silence { :done }
    end
    response = strict { page { render plain: use.call && JFuture.new { use.call && JFuture.new(&use) }.to_s } }
    expect(response.body).to eq "done"
  end

  it "waits before rspec-rails rolls an example back", :process do
    result = rspec_process(File.join(app, "strict_examples.rb"))
    expect(result.out).to include "people left: 1", "4 examples, 2 failures",
                                  "Failure/Error: JFuture.new { Person.find(0) }"
    expect(result.out.scan(/^rspec \S+ # (.*)/).flatten).to all(include("fails"))
  end

  it "does so under Minitest, with the lines of the guide", :process do
    result = in_process(File.join(app, "strict_test.rb"))
    expect(result.out).to match(/^3 runs, \d+ assertions, 1 failures, 1 errors.*^people left: 1$/m),
                          result.out + result.err
    expect(result.out).to match(/an_unread_assertion \[.*strict_test.rb:19\]/).and include("JFuture.carry(:client)")
  end
end
