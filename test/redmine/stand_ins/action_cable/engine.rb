# frozen_string_literal: true

# Redmine requires Action Cable, and has no channel.
