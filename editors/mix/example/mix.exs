defmodule Depot.MixProject do
  use Mix.Project

  @spec project() :: keyword
  def project do
    [
      app: :depot,
      version: "0.1.0",
      elixir: "~> 1.14",
      compilers: [:mapls] ++ Mix.compilers(),
      deps: [{:mapls, path: "..", runtime: false}]
    ]
  end

  @spec application() :: keyword
  def application, do: [mod: {Depot.Application, []}, extra_applications: [:logger]]
end
