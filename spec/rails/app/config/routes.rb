# frozen_string_literal: true

Rails.application.routes.draw do
  get "dashboard" => "dashboards#show"
  get "hook" => "dashboards#hook"
  get "act" => "dashboards#act"
  get "page" => "pages#show"
  resources :people, :pets
end
