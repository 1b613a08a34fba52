defmodule Mapls.Loader do
  @moduledoc false
  # Compiles erased code under the name of its source, so that warnings, stack traces, `__DIR__`
  # and documentation all point to the `.exm` file.
  #
  # Mix knows only the stub. So this is a tracer too, which tells the stub's own tracers what the
  # code refers to. That is how Mix learns when to compile it again.

  @references [
    :alias_reference,
    :compile_env,
    :imported_function,
    :imported_macro,
    :remote_function,
    :remote_macro,
    :require,
    :struct_expansion
  ]

  @spec compile(Macro.Env.t(), Path.t()) :: :ok
  def compile(stub, source) do
    # Mix restores this option when it is done.
    shared = Code.get_compiler_option(:tracers)
    if __MODULE__ not in shared, do: Code.put_compiler_option(:tracers, [__MODULE__ | shared])
    Process.put(__MODULE__, {stub.lexical_tracker, stub.tracers -- shared})

    try do
      stub.file |> Path.rootname() |> File.read!() |> Code.compile_string(Path.expand(source))
      :ok
    after
      Process.delete(__MODULE__)
    end
  end

  @spec trace(term, Macro.Env.t()) :: :ok
  def trace(event, env) do
    case {Process.get(__MODULE__), event} do
      {nil, _} ->
        :ok

      # Passed on as it is, an import would be warned of twice.
      {_, {:import, _, module, _}} ->
        trace({:require, [], module, []}, env)

      {{tracker, tracers}, _} when elem(event, 0) in @references ->
        Enum.each(tracers, & &1.trace(event, %{env | lexical_tracker: tracker}))

      _ ->
        :ok
    end
  end
end
