# frozen_string_literal: true

# The methods in docs/api/ have no bodies, so there is no source to show.
def source; end
