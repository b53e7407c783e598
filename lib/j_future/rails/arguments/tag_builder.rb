# frozen_string_literal: true

class JFuture < BasicObject
  module Internals
    expecting("tag.p and its like may drop a future, or render its inspect") do
      PlainArguments.await(::ActionView::Helpers::TagHelper::TagBuilder)
    end
  end
end
