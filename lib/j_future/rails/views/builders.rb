# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # Jbuilder's `json` and Builder's `xml` write straight to the page, so a block must not use one that it did not
    # make. Rails loads each library when it first compiles such a template.
    module Builders
      METHODS = { "Jbuilder" => %i[set! method_missing array! child! extract! merge! nil! null! call],
                  "JbuilderTemplate" => %i[set! method_missing array! partial! cache! cache_root! cache_if!],
                  "Builder::XmlBase" => %i[tag! method_missing text! <<],
                  "Builder::XmlMarkup" => %i[comment! declare! instruct! cdata!] }.freeze
      CURE = "Let the block return its data, and write that outside it."
      GUARDING = ::Mutex.new
      @unguarded = METHODS.keys

      class << self
        def guard_loaded
          GUARDING.synchronize do
            @unguarded.reject! do |name|
              ::Object.const_defined?(name) && guard(::Object.const_get(name), METHODS[name])
            end
          end
        end

        private

        def guard(type, names)
          own = type.instance_methods(false) + type.private_instance_methods(false)
          Internals.hook(:claim_in_blocks, type => own & %i[initialize])
          Internals.hook(:divert_in_blocks, type => own & names) do |builder|
            Native.notes[:snapshots] ? ViewSnapshot.refuse("The template's json or xml", CURE) : builder
          end
        end
      end
    end

    expecting("what a block writes with Jbuilder or Builder lands in the wrong place") do
      hook(:after_calls, ::ActionView::Template => %i[compile]) { Builders.guard_loaded }
    end
  end
end
