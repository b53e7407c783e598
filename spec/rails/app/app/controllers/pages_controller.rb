# frozen_string_literal: true

class PagesController < ActionController::Base
  layout false
  helper_method :admin?

  rescue_from ActiveRecord::RecordNotFound do
    render inline: "no such <%= @person ? 'secret' : 'person' %><%= @other %>", status: :not_found
  end

  def show = instance_exec(&request.env.fetch("spec.hook"))

  private

  def admin? = @admin ? true : false
end
