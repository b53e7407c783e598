# frozen_string_literal: true

# It is here so that it runs with each version of Active Support.
RSpec.describe "a thread_mattr, without Rails" do
  include_context "with another library"

  in_either_order(%w[active_support active_support/core_ext/module/attribute_accessors_per_thread]) do
    it "is the creator's, and ends with the block" do
      expect(printed(order, <<~RUBY)).to eq ["[:acme, :acme, :acme]", "nil", "nil"]
        class Settings
          thread_mattr_accessor :account
        end
        look = proc { Settings.account.tap { Settings.account = :block } }
        request { (Settings.account = :acme) && p([run(&look), inline(&look), Settings.account]) }
        p run(&look)
        puts on_bare_worker { Settings.account }
      RUBY
    end
  end
end
