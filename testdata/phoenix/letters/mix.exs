# A layout that is given assigns which are not all known may have any.
defmodule Letters.MixProject do
  use Mix.Project
  def project, do: [app: :letters]
end
