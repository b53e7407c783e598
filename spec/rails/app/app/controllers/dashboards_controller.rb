# frozen_string_literal: true

class DashboardsController < ActionController::Base
  around_action do |_, action|
    Current.user = params[:user]
    I18n.with_locale(params[:locale]) do
      Time.use_zone(params[:zone]) do
        ActiveRecord::Base.connected_to(role: (params[:role] || :writing).to_sym, &action)
      end
    end
  end

  def show
    @people = JFuture.new { Person.all }
    @count = JFuture.new { Person.count }
    @seen = JFuture.all(JFuture.new { surroundings }, @count.on_complete { surroundings })
    @markup = JFuture.new { "<b>" }
    render json: { people: @people, count: @count, seen: @seen } if request.format.json?
  end

  # Runs what a spec has put into the request.
  def hook = render(json: request.env.fetch("spec.hook").call)
  def act = request.env.fetch("spec.hook").call(self)

  private

  def surroundings
    logger.warn "from a block for #{Current.user}"
    [Current.user, I18n.locale, Time.zone.name, Person.first.name].join("/")
  end
end
