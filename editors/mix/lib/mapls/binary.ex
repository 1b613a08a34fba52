defmodule Mapls.Binary do
  @moduledoc false
  # Finds the mapls program.

  @advice """
  To get it, unpack a release of mapls, or run `make install PREFIX=~/.local` in its source. \
  Then put its folder on PATH, name it in the MAPLS environment variable, or add to config/config.exs:

      config :mapls, path: "/path/to/mapls"
  """

  @doc "Returns its absolute path. A setting that leads nowhere is an error, and is not passed over."
  @spec path!() :: Path.t()
  def path! do
    case {System.get_env("MAPLS", ""), Application.get_env(:mapls, :path)} do
      {"", nil} -> find("mapls") || Mix.raise("Cannot find the mapls program. #{@advice}")
      {"", configured} -> named!(configured, "config :mapls, :path")
      {variable, _} -> named!(variable, "MAPLS")
    end
  end

  @spec named!(term, String.t()) :: Path.t()
  defp named!(name, setting) do
    (is_binary(name) && find(name)) ||
      Mix.raise("#{setting} is #{inspect(name)}, which is no program that can be run. #{@advice}")
  end

  @spec find(String.t()) :: Path.t() | nil
  defp find(name) do
    # Mix changes folders to build a dependency or an umbrella's app, but not the lock file.
    root = Mix.Project.config()[:lockfile] |> Path.expand() |> Path.dirname()
    command = if Path.basename(name) == name, do: name, else: Path.expand(name, root)
    if found = System.find_executable(command), do: Path.expand(found)
  end
end
