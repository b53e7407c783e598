# frozen_string_literal: true

def javascripts_full_list = super + %w[js/size.js]
