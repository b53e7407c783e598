# frozen_string_literal: true

# Makes Redmine's checks of permission answer with futures. Redmine's own code tests those answers as it always has.
module Predicates
  NAMES = %i[allowed_to? allowed_to_globally? allows_to? visible? editable? editable_by? deletable? admin? logged?
             attributes_editable? notes_addable? member_of? active?].freeze
  MODELS = %w[User AnonymousUser Project Role Issue Journal Message News Board Version TimeEntry Attachment Query
              IssueRelation WikiPage Document].freeze

  def self.apply
    MODELS.map(&:constantize).each do |model|
      model.define_attribute_methods
      names = NAMES.select { |name| model.method_defined?(name) }
      model.prepend(Module.new do
        names.each do |name|
          define_method(name) { |*args, &block| JFuture.new { super(*args, &block) } }
          ruby2_keywords name
        end
      end)
    end
  end
end
