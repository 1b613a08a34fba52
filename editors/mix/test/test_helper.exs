defmodule Project do
  @moduledoc "Makes Mix projects in a temporary folder, and runs the real `mix` in them."

  import ExUnit.Assertions

  @package Path.expand("..", __DIR__)

  def new(files) do
    root = Path.join(System.tmp_dir!(), "mapls test #{Base.encode16(:rand.bytes(6))}")
    ExUnit.Callbacks.on_exit(fn -> File.rm_rf!(root) end)
    write(root, Map.merge(%{"mix.exs" => mix_exs(:shop)}, files))
  end

  def mix_exs(app, deps \\ [], more \\ "") do
    """
    defmodule #{Macro.camelize(to_string(app))}.MixProject do
      use Mix.Project
      def project do
        deps = #{inspect([{:mapls, path: @package, runtime: false} | deps])}
        [#{more} app: :#{app}, version: "0.1.0", compilers: [:mapls] ++ Mix.compilers(), deps: deps]
      end
    end
    """
  end

  def write(root, files) do
    for {name, text} <- files, path = Path.join(root, name) do
      File.mkdir_p!(Path.dirname(path))
      if text, do: File.write!(path, text), else: File.rm!(path)
    end

    root
  end

  def mix(root, args, env \\ []) do
    env = [{"MIX_BUILD_ROOT", nil}, {"MIX_BUILD_PATH", nil}, {"MIX_ENV", nil}] ++ env
    System.cmd("mix", args, cd: root, env: env, stderr_to_stdout: true)
  end

  def mix!(root, args, env \\ []) do
    {output, status} = mix(root, args, env)
    assert status == 0, output
    output
  end

  @doc """
  Runs code in the compiled project, and returns its value with all output. The code may call
  `recompile.(args)`, which builds again in the same VM, as IEx and Phoenix do.
  """
  def run(root, code) do
    script = """
    recompile = fn args ->
      for task <- ~w(compile compile.all compile.mapls compile.elixir compile.app),
          do: Mix.Task.reenable(task)
      Mix.Task.run("compile", ["--return-errors" | args])
    end

    File.write!("value", :erlang.term_to_binary((#{code})))
    """

    output = mix!(root, ["run", "-e", script])
    {root |> Path.join("value") |> File.read!() |> :erlang.binary_to_term(), output}
  end
end

System.put_env("MAPLS", Mapls.Binary.path!())
ExUnit.start(timeout: 300_000)
