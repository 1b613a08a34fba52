defmodule Mapls.Inputs do
  @moduledoc false
  # What the check of the current project depends on.

  @doc "The `.ex` and `.exm` files that the paths stand for, from the project's folder."
  @spec sources([Path.t()]) :: [Path.t()]
  def sources(paths) do
    paths
    |> Enum.flat_map(&if(File.regular?(&1), do: [&1], else: Path.wildcard("#{&1}/**/*.{ex,exm}")))
    |> Enum.filter(&File.regular?/1)
    |> Enum.map(&(&1 |> Path.expand() |> Path.relative_to_cwd()))
    |> Enum.uniq()
    |> Enum.sort()
  end

  @doc "Changes with any input. It reads contents, since times count whole seconds only."
  @spec digest([Path.t()], Path.t()) :: binary
  def digest(sources, binary) do
    %{size: size, mtime: mtime, ctime: ctime, inode: inode} = File.stat!(binary, time: :posix)
    files = ["mix.exs" | sources] ++ settings(sources) ++ dependency_manifests()
    contents = for file <- files, {:ok, text} <- [File.read(file)], do: {file, :erlang.md5(text)}

    {File.cwd!(), binary, size, mtime, ctime, inode, contents}
    |> :erlang.term_to_binary()
    |> :erlang.md5()
  end

  @spec settings([Path.t()]) :: [Path.t()]
  defp settings(sources) do
    sources
    |> Enum.map(&(&1 |> Path.expand() |> Path.dirname()))
    |> Enum.dedup()
    |> Enum.flat_map(&upwards/1)
    |> Enum.uniq()
    |> Enum.map(&Path.join(&1, ".mapls.toml"))
  end

  @spec upwards(Path.t()) :: [Path.t()]
  defp upwards(folder) do
    above = Path.dirname(folder)
    if above == folder, do: [folder], else: [folder | upwards(above)]
  end

  # Dependencies are built first, so a change to their sources has reached their manifests.
  @spec dependency_manifests() :: [Path.t()]
  defp dependency_manifests do
    for app <- Enum.sort(Mix.Project.deps_apps()), name <- ["compile.elixir", "compile.mapls"] do
      Path.join([Mix.Project.build_path(), "lib", Atom.to_string(app), ".mix", name])
    end
  end
end
