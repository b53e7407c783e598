# frozen_string_literal: true

json.role @admin ? "admin" : "guest"
json.partial! "pages/flag", flag: JFuture.new { false }
