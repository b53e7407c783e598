# frozen_string_literal: true

Rails.application.routes.draw do
  get "dashboard" => "dashboards#show"
  get "hook" => "dashboards#hook"
end
