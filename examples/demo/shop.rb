# frozen_string_literal: true

require "h2.jar"
require "sequel"

# An embedded database of orders, and the queries that one page of a shop makes.
class Shop
  def initialize
    @db = Sequel.connect("jdbc:h2:mem:shop;DB_CLOSE_DELAY=-1;OPTIMIZE_REUSE_RESULTS=FALSE", max_connections: 4)
    @db.run "CREATE TABLE orders (id INT PRIMARY KEY, customer INT, product INT, cents INT)"
    @db.run "INSERT INTO orders SELECT x, MOD(x, 997), MOD(x * 7, 50), MOD(x * 31, 9973) FROM SYSTEM_RANGE(1, 200000)"
  end

  def revenue = @db[:orders].sum(:cents).to_i
  def best_products = top(:product)
  def best_customers = top(:customer)

  private

  def top(column) = @db[:orders].group(column).reverse { sum(:cents) }.order_append(column).limit(3).select_map(column)
end
