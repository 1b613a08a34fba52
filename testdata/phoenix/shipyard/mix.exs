# An application in the style of Phoenix 1.5, with a LiveView to which braces are text.
defmodule Shipyard.MixProject do
  use Mix.Project
  def project, do: [app: :shipyard, deps: [{:phoenix, "~> 1.5"}, {:phoenix_live_view, "~> 0.17"}]]
end
