# frozen_string_literal: true

# Nothing but the autoloading specs names this module.
module LateArrival
end
