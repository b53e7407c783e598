# frozen_string_literal: true

require_relative "rails_helper"

RSpec.describe "work that outlives its request" do
  let(:seen) { Queue.new }

  def state = [Current.user, Rails.application.executor.active? ? :inside : :outside, Person.connection && Person.count]

  it "runs a periodic job in the executor, with its creator's state each time, and keeps no connection" do
    in_request do
      Current.user = "ada"
      JFuture.scope do
        JFuture.every(interval_millis: 1) { (seen << state) && (Current.user = "changed") }
        expect(Array.new(3) { seen.pop }).to all(eq(["ada", :inside, 1]))
      end
    end
    expect(checked_out).to eq 0
  end

  it "restarts an actor in the executor, with the state of the request that made it" do
    actor = in_request { (Current.user = "maker") && JFuture::Actor.supervise { state } }
    in_request { (Current.user = "caller") && error_of(actor.fetch(3)) }
    expect(await(JFuture::Actor.stop(actor))).to eq ["maker", :inside, 1]
    expect(checked_out).to eq 0
  end
end
