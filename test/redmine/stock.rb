# frozen_string_literal: true

# Fills the database, and records the responses of a Redmine that has never loaded the gem.
require_relative "application"
require_relative "visitor"

RedmineApplication.unpack(ARGV.fetch(0))
RedmineApplication.boot
RedmineApplication.fill_database
visitors = Visitor.all
# A first visit changes what Redmine remembers of a user, such as the recent projects.
Visitor.tour(visitors)
File.binwrite(File.join(RedmineApplication::ROOT, "stock.dump"), Marshal.dump(Visitor.tour(visitors)))
abort "the gem was loaded" if defined?(JFuture)
