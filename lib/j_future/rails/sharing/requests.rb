# frozen_string_literal: true

require_relative "locks"

class JFuture < BasicObject
  # Lets a request and its blocks use the parameters, the session, the flash, the cookies and the headers. Rails makes
  # each of these on first use, and of two that were made at the same time it would keep only one.
  module Internals
    expecting("a block may lose what it writes to the session, the flash or the cookies") do
      dispatch = ::ActionDispatch
      controller = ::ActionController
      # Several request objects may stand for one environment.
      lock(of: :@env, state: {
             ::Rack::Request::Env => %i[get_header set_header fetch_header has_header? add_header delete_header],
             dispatch::Request => %i[raw_post], dispatch::Http::Parameters => %i[parameters params path_parameters],
             dispatch::Flash::RequestMethods => %i[flash],
             dispatch::ContentSecurityPolicy::Request => %i[content_security_policy_nonce]
           })
      lock(of: :@_request, memo: { controller::StrongParameters => %i[params],
                                   controller::RequestForgeryProtection => %i[form_authenticity_token] })
      # A view that a block has made is that block's own, and must not become the controller's.
      hook(:divert_in_blocks, controller::Helpers => %i[helpers]) { |it| ControllerCopies.for_lookups(it) }
      # An Enumerator of `each` that is left unfinished would keep the lock for ever.
      wholly = [dispatch::Request::Session, dispatch::Flash::FlashHash, dispatch::Cookies::CookieJar]
      lock(state: wholly.to_h { |type| [type, type.instance_methods(false) - %i[request each]] })
      # Even a read of the parameters changes them, since it converts what is nested in place.
      lock(state: { controller::Parameters => %i[[] []= fetch dig delete extract! merge! permit! converted_arrays
                                                 convert_hashes_to_parameters convert_value_to_parameters] })
      lock(state: { dispatch::Response => %i[get_header set_header has_header? delete_header] }, of: :@headers)
      lock(state: { ::Rack::Headers => %i[[] []= delete has_key? key?] }) if defined?(::Rack::Headers)
    end
  end
end
