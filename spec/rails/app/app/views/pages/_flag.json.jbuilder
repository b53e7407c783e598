# frozen_string_literal: true

json.flag flag ? "on" : "off"
