# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    # A request makes its CSRF token and its nonce on first use. Two partials that run side by side would each make one,
    # and only one of those would be kept. So they take turns.
    expecting("a form or a script that is rendered in a block may get a token that the request does not accept") do
      hook(:take_turns, ::ActionController::RequestForgeryProtection => %i[form_authenticity_token],
                        ::ActionDispatch::ContentSecurityPolicy::Request => %i[content_security_policy_nonce])
    end
  end
end
