# frozen_string_literal: true

require_relative "rails_helper"
require "fiber_i18n"
require "j_future/testing"

RSpec.describe "the locale" do
  resetting = Concurrent::Array.new

  def in_action(&hook) = JSON.parse(get("/hook", {}, "spec.hook" => hook))

  shared_examples "a block's own" do
    after { I18n.locale = :en }

    it "is the one that the action had when it made the future" do
      seen = in_action do
        future = I18n.with_locale(:de) { JFuture.new { gate.pass || I18n.locale } }
        gate.arrival
        own = I18n.locale
        gate.open
        [await(future), own]
      end
      expect(seen).to eq %w[de en]
    end

    it "does not change in the action when a block sets its own" do
      seen = in_action do
        future = JFuture.new { I18n.with_locale(:fr) { gate.pass || I18n.locale } }
        gate.arrival
        own = I18n.locale
        gate.open
        [await(future), own, await(JFuture::Testing.inline! { JFuture.new { I18n.locale = :de } }), I18n.locale]
      end
      expect(seen).to eq %w[fr en de en]
    end

    it "does not change in a later request on that thread" do
      late = nil
      in_action { [late = JFuture.new { gate.pass || (I18n.locale = :fr) }].size }
      gate.arrival
      expect(in_action { I18n.with_locale(:de) { gate.open && [await(late), I18n.locale] } }).to eq %w[fr de]
    end

    it "is not changed by the executor's callbacks on a worker, for the block or for the action" do
      pool = new_pool(1)
      await(on(pool) { resetting << Thread.current })
      expect(in_action { I18n.with_locale(:de) { [await(on(pool) { I18n.locale }), I18n.locale] } }).to eq %w[de de]
    end

    it "is each run's own" do
      change = proc { I18n.locale.tap { I18n.locale = :fr } }
      runs = I18n.with_locale(:de) { JFuture.map(1..2, executor: new_pool(1), &change) }
      expect(await(runs)).to eq %i[de de]
    end
  end

  before(:context) do
    reset = proc { I18n.locale = :en if resetting.include?(Thread.current) }
    Rails.application.executor.to_run(&reset)
    Rails.application.executor.to_complete(&reset)
  end

  it_behaves_like "a block's own"

  describe "where i18n keeps its config in Fiber[]", if: Fiber.respond_to?(:[]) do
    around do |example|
      FiberI18n.in_use = true
      example.run
    ensure
      FiberI18n.in_use = false
      Fiber[:i18n_config] = nil
    end

    it_behaves_like "a block's own"
  end

  it "falls back as its creator's does, whatever another request has set since" do
    require "i18n/backend/fallbacks"
    before = I18n.fallbacks
    I18n.fallbacks = [:de]
    future = JFuture.new(lazy: true) { I18n.fallbacks[:fr] }
    Thread.new { I18n.fallbacks = [:en] }.join
    expect(await(future)).to eq %i[fr de]
  ensure
    I18n.fallbacks = before
  end
end
