# frozen_string_literal: true

# Ten races, each of another kind, that can be put into the converted actions.
module Plants
  # +edits+ replaces pieces of the converted action. +subject+ is what the report must name.
  Plant = Struct.new(:subject, :action, :path, :edits)

  # Keeps a scratch value, and counts in the three kinds of variable that belong to no object.
  HELPER = <<~RUBY
    class PlantedChart
      @@queries = $planted_queries = 0
      def open(project) = (@rows = project.issues.open.to_a).then { @rows.size }
      def closed(project) = (@rows = project.issues.open(false).to_a).then { @rows.size }
      def self.count_query = @@queries += 1
    end
  RUBY

  report = ["ReportsController#issue_report", "/projects/ecookbook/issues/report"]
  project = ["ProjectsController#show", "/projects/ecookbook"]
  user = ["UsersController#show", "/users/2"]
  issue = ["IssuesController#show", "/issues/3"]
  ALL = [
    ["@rows of one PlantedChart", *project,
     { "@subprojects = JFuture.new {" => 'chart = PlantedChart.new; \0 chart.open(@project);',
       "@news = JFuture.new {" => '\0 chart.closed(@project);' }],
    ["the local variable cond", *project, { "@key = " => 'cond = "1=1"; \0' }],
    ["@@queries of PlantedChart", *report,
     { /@issues_by_(tracker|author) = JFuture.new {/ => '\0 PlantedChart.count_query;' }],
    ["the global variable $planted_queries", *user, { /\] = JFuture.new {/ => '\0 $planted_queries += 1;' }],
    ["the Hash in @issue_counts", *user,
     { "@issue_counts[:reported] = JFuture.new {" => 'JFuture.new { @issue_counts[:watched] = {} }; \0' }],
    ["the Array in @journals", *issue, { "@relations = JFuture.new {" => '\0 @journals.reverse!;',
                                         "@allowed_statuses = JFuture.new {" => '\0 @journals.last;' }],
    ["@spent_hours of one Issue", *issue, { "@allowed_statuses = JFuture.new {" => '\0 @issue.spent_hours;' }],
    ["@offset of one NewsController", "NewsController#index", "/news", { "respond_to do" => '@offset += @limit; \0' }],
    ["the String in title", *report, { "@trackers = " => 'title = +""; \0',
                                       /@(versions|authors) = JFuture.new {/ => '\0 title.replace("\1");' }],
    ["the Set in authors", "WelcomeController#index", "/",
     { "News.latest User.current" =>
       'authors = Set.new; (\0).tap { |all| JFuture.await(JFuture.map(all) { |one| authors << one.author_id }) }' }]
  ].map { |fields| Plant.new(*fields) }

  # Yields each plant while it is in its action.
  def self.each
    Object.class_eval(HELPER, Rails.root.join("lib/planted_chart.rb").to_s, 1)
    ALL.each do |plant|
      Conversion.define(plant.action) do |source|
        plant.edits.reduce(source) { |text, (old, new)| text.dup.gsub!(old, new) || raise("Redmine has no #{old}") }
      end
      yield plant
      Conversion.define(plant.action)
    end
  end
end
