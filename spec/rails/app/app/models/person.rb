# frozen_string_literal: true

class Person < ActiveRecord::Base
end
