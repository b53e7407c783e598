# frozen_string_literal: true

require "ripper"

# Wraps the queries of Redmine's actions in futures, as the guide teaches. It reads each action from Redmine's own
# file, so all that is named here is the variables.
module Conversion
  VARIABLES = {
    "IssuesController#show" => %w[@relations @allowed_statuses @priorities @time_entries @has_changesets],
    "IssuesController#index" => %w[@issues],
    "ProjectsController#show" => %w[@principals_by_role @subprojects @news @trackers @open_issues_by_tracker
                                    @total_issues_by_tracker @total_hours @total_estimated_hours],
    "UsersController#show" => %w[@memberships @issue_counts[:assigned] @issue_counts[:reported]],
    "ReportsController#issue_report" => %w[@trackers @versions @priorities @categories @assignees @authors @subprojects
                                           @issues_by_tracker @issues_by_version @issues_by_priority
                                           @issues_by_category @issues_by_assigned_to @issues_by_author
                                           @issues_by_subproject],
    "VersionsController#show" => %w[@issues],
    "WelcomeController#index" => %w[@news],
    "NewsController#index" => %w[@newss],
    "BoardsController#show" => %w[@topics],
    "MessagesController#show" => %w[@replies],
    "TimelogController#index" => %w[@entries]
  }.freeze

  class << self
    # Whether requests get the converted actions or Redmine's own.
    attr_accessor :on

    def apply = VARIABLES.each_key { |name| define(name).prepend(switch(name[/\w+\z/])) }

    # Gives the action's controller its converted form, whose source the block may edit further.
    def define(name)
      controller, action = name.split("#").then { |type, method| [type.constantize, method] }
      file, line = (@places ||= {})[name] ||= controller.instance_method(action).source_location
      source = convert(File.readlines(file).drop(line - 1), VARIABLES.fetch(name))
      source = yield source if block_given?
      controller.class_eval(source.sub("def #{action}", "private def #{action}_with_futures"), file, line)
      controller
    end

    # The source of the action with which the lines begin, with its futures.
    def convert(lines, variables) = variables.reduce(whole(lines)) { |text, one| wrap(text, one) }

    # The fewest lines from the start that are a whole piece of Ruby.
    def whole(lines) = (1..lines.size).lazy.map { |count| lines.first(count).join }.find { |text| Ripper.sexp(text) }

    private

    def switch(action)
      Module.new { define_method(action) { Conversion.on ? send("#{action}_with_futures") : super() } }
    end

    # The first assignment to the variable.
    def wrap(source, variable)
      before, assignment, rest = source.partition(/^ *#{Regexp.escape(variable)} = /)
      raise "Redmine no longer assigns #{variable}" if assignment.empty?

      value = whole(rest.lines)
      "#{before}#{assignment}JFuture.new { #{value.chomp} }\n#{rest.delete_prefix(value)}"
    end
  end
end
