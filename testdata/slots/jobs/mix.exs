defmodule Jobs.MixProject do
  use Mix.Project
end
