defmodule Mix.Tasks.Compile.Mapls do
  @moduledoc """
  Checks `.exm` files, and hands them to Elixir's compiler.

      compilers: [:mapls] ++ Mix.compilers()

  It takes the `.exm` files in `:elixirc_paths`. An error stops the build, and so does a signature
  without clauses.

  ## Command line options

    * `--force` - checks and erases even if nothing has changed
    * `--warnings-as-errors` - stops the build at a warning too
    * `--no-all-warnings` - does not repeat the warnings of an earlier run
  """

  use Mix.Task.Compiler

  alias Mapls.{Binary, Build, Erased, Inputs}
  alias Mix.Task.Compiler.Diagnostic

  @recursive true
  @manifest_version 1

  # `warned` has the sources that Elixir warned of.
  @typep manifest :: %{digest: binary | nil, reports: [Build.report()], warned: [Path.t()]}
  @typep result :: {Mix.Task.Compiler.status(), [Diagnostic.t()]}

  @impl true
  @spec run([String.t()]) :: result
  def run(args) do
    config = Mix.Project.config()
    check_order!(config[:compilers] || [])
    strict? = "--warnings-as-errors" in args or !!config[:elixirc_options][:warnings_as_errors]
    paths = config[:elixirc_paths] -- [Erased.folder()]
    # No public function adds a source path, and only one run of the compiler lets
    # `.ex` and `.exm` modules wait for each other's structs and macros.
    Mix.ProjectStack.merge_config(elixirc_paths: paths ++ [Erased.folder()])

    {status, manifest} = update(Inputs.sources(paths), args)
    diagnostics = for {diagnostic, _} <- manifest.reports, do: diagnostic
    failed? = errors?(manifest.reports) or (strict? and diagnostics != [])

    if failed? or status == :ok or "--no-all-warnings" not in args do
      for {_, text} <- manifest.reports, do: IO.write(:stderr, text)
    end

    if failed? do
      reason = if errors?(manifest.reports), do: "errors", else: "warnings, which count as errors"
      IO.puts(:stderr, "Compilation failed: mapls found #{reason}")
      {:error, diagnostics}
    else
      # Mix keeps warnings under the stubs, so it forgets most of those that name a source.
      if strict?, do: Enum.each(manifest.warned, &Erased.spoil/1)
      Mix.Task.Compiler.after_compiler(:elixir, &after_elixir(&1, strict?))
      {status, diagnostics}
    end
  end

  @impl true
  @spec manifests() :: [Path.t()]
  def manifests, do: [Path.join(Mix.Project.manifest_path(), "compile.mapls")]

  @impl true
  @spec clean() :: :ok
  def clean, do: Enum.each([Erased.folder() | manifests()], &File.rm_rf!/1)

  @spec check_order!([atom]) :: :ok
  defp check_order!(compilers) do
    if :mapls in Enum.drop_while(compilers, &(&1 != :elixir)) do
      Mix.raise("Put :mapls before :elixir, as in compilers: [:mapls] ++ Mix.compilers()")
    end

    :ok
  end

  @spec update([Path.t()], [String.t()]) :: {:ok | :noop, manifest}
  defp update(inputs, args) do
    old = read_manifest()
    sources = Enum.filter(inputs, &(Path.extname(&1) == ".exm"))
    digest = if sources != [], do: Inputs.digest(inputs, Binary.path!())

    if digest == old.digest and "--force" not in args and
         (errors?(old.reports) or Erased.holds?(sources)) do
      {:noop, old}
    else
      # If this run is cut short, the next must not trust the folder.
      write_manifest(%{old | digest: nil})

      manifest = %{
        digest: digest,
        reports: build(sources),
        warned: Enum.filter(old.warned, &(&1 in sources))
      }

      {:ok, write_manifest(manifest)}
    end
  end

  @spec build([Path.t()]) :: [Build.report()]
  defp build([]) do
    Erased.update(%{})
    []
  end

  defp build(sources) do
    count = if match?([_], sources), do: "1 file", else: "#{length(sources)} files"
    Mix.shell().info("Checking #{count} (.exm)")
    {reports, programs} = Build.run(Binary.path!(), sources)
    if not errors?(reports), do: Erased.update(programs)
    reports
  end

  @spec errors?([Build.report()]) :: boolean
  defp errors?(reports), do: Enum.any?(reports, &match?({%{severity: :error}, _}, &1))

  @spec after_elixir(result, boolean) :: result
  defp after_elixir({status, diagnostics}, strict?) do
    manifest = read_manifest()
    diagnostics = Enum.map(diagnostics, &Erased.point_to_source/1)
    files = for %{severity: :warning, file: file} when is_binary(file) <- diagnostics, do: file
    warned = for file <- files, Path.extname(file) == ".exm", do: Path.relative_to_cwd(file)

    warned =
      Enum.uniq(if strict? and status != :error, do: warned, else: manifest.warned ++ warned)

    if warned != manifest.warned, do: write_manifest(%{manifest | warned: warned})
    {status, diagnostics}
  end

  @spec read_manifest() :: manifest
  defp read_manifest do
    {@manifest_version, manifest} =
      manifests() |> hd() |> File.read!() |> :erlang.binary_to_term()

    manifest
  rescue
    _ in [File.Error, ArgumentError, MatchError] -> %{digest: nil, reports: [], warned: []}
  end

  @spec write_manifest(manifest) :: manifest
  defp write_manifest(manifest) do
    File.mkdir_p!(Mix.Project.manifest_path())
    File.write!(hd(manifests()), :erlang.term_to_binary({@manifest_version, manifest}))
    manifest
  end
end
