# frozen_string_literal: true

# Prints every method of Rails' that the gem hooks. One that it overrides in Ruby is shown with Rails' parameters,
# since the override must match them.
require "rails_hooks"
require_relative "../app/config/application"

Rails.application.initialize!
[ActiveRecord::Base, ActionView::Base, ActiveJob::Base, ActionController::Base, ActionMailer::Base].each(&:name)
# The hooks for transactional tests are set when a pool is first shared.
JFuture.const_get(:Internals)::SharedConnections.install(ActiveRecord::Base.connection_pool)

def overridden(owner, name)
  method = owner.instance_method(name)
  method = method.super_method while RailsHooks.ours?(method)
  "#{name}(#{method.parameters.map { |part| part.join(" ") }.join(", ")})"
end

def overrides(owner)
  RailsHooks.patches(owner).flat_map { |patch| RailsHooks.table(patch).keys }.uniq.sort.map { overridden(owner, _1) }
end

RailsHooks.owners.sort_by(&:first).each do |name, owner|
  lines = RailsHooks.stand_ins(owner).keys.sort.each_slice(4).map { |names| names.join(" ") } + overrides(owner)
  puts(name, lines.map { |line| "  #{line}" }) if lines.any?
end
