defmodule Assertive.MixProject do
  use Mix.Project
  def project, do: [app: :assertive, version: "0.1.0"]
end
