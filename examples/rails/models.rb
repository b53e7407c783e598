# frozen_string_literal: true

# What the page shows, a shelf at a time.
class Product < ActiveRecord::Base
  SHELVES = %w[books games music tools toys].freeze

  # As on a busy database, the query takes 5 ms.
  scope :best_of, ->(shelf) { joins("CROSS JOIN pg_sleep(0.005)").where(shelf: shelf).order(sold: :desc).limit(3) }

  def self.stock_up
    connection_pool.with_connection do |database|
      database.create_table(:visits, force: true) { |table| table.string :visitor }
      database.create_table(:products, force: true) do |table|
        table.string :shelf, :name
        table.integer :sold
      end
    end
    insert_all!(SHELVES.product([*1..10]).map { |shelf, n| { shelf: shelf, name: "#{shelf} #{n}", sold: n * 7 % 11 } })
  end
end

# Written after the response has gone.
class Visit < ActiveRecord::Base
end
