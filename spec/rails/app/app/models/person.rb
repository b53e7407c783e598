# frozen_string_literal: true

class Person < ActiveRecord::Base
  has_many :pets
  accepts_nested_attributes_for :pets, allow_destroy: true
end
