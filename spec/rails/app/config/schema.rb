# frozen_string_literal: true

# The tables of each database.
module Schema
  def self.create(connection)
    connection.create_table(:people, force: true) { |table| table.string :name }
    connection.create_table(:pets, force: true) do |table|
      table.string :name, :kind, :tricks, :secret
      table.integer :person_id, :age, :mood
      table.boolean :tame
      table.decimal :price, precision: 8, scale: 2
      table.date :born_on
      table.datetime :updated_at
    end
  end
end
