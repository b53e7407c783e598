# frozen_string_literal: true

module Roadie
  module Rails
    # Redmine's mailer includes this. No mail is sent here.
    module Automatic; end
  end
end
