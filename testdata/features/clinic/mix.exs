defmodule Clinic.MixProject do
  use Mix.Project
end
