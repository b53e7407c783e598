# frozen_string_literal: true

class NotesMailer < ActionMailer::Base
  def note(admin)
    @admin = admin
    mail(from: "shop@example.com", to: JFuture.new { %w[ada@example.com] }, subject: JFuture.new { "Note" })
  end
end
