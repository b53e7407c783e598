# frozen_string_literal: true

# A presenter that keeps a scratch value in an instance variable.
class Chart
  def totals = (@rows = Person.pluck(:id)).then { @rows.sum }
  def shares = (@rows = Pet.pluck(:id)).then { @rows.size }
  def people = @people ||= Person.all.to_a
  def count = @count = Person.count
  def counted? = !@count.nil?
end
