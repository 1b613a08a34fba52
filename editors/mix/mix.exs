defmodule Mapls.MixProject do
  use Mix.Project

  @spec project() :: keyword
  def project do
    [
      app: :mapls,
      version: "0.1.0",
      elixir: "~> 1.14",
      description: "Builds and formats .exm files, the dialect of Elixir that mapls checks."
    ]
  end
end
