# Runs programs for the soundness tests. A request is a packet of fields: the
# mode, the functions to watch, the source, and the inputs of each run.
# The reply has a line for each run.
defmodule Runner do
  @fuel 2_000
  @calls_per_run 8

  def serve(port) do
    receive do
      {^port, {:data, request}} ->
        [mode, watched, source | runs] = String.split(request, <<0>>)

        Port.command(
          port,
          Enum.intersperse(isolated(mode, String.split(watched), source, runs), "\n")
        )

        serve(port)

      {^port, :eof} ->
        System.halt(0)
    end
  end

  # What programs call.
  def input(name), do: Map.fetch!(Process.get(:inputs), name)

  def completed(value, statement) do
    Process.put(:completed, [statement | Process.get(:completed)])
    value
  end

  def call({name, _arity} = key, arguments) do
    if Process.put(:fuel, Process.get(:fuel) - 1) < 0, do: exit(:out_of_fuel)
    result = apply(Map.fetch!(Process.get(:functions), key), arguments)
    if name in Process.get(:watched), do: note({name, List.to_tuple(arguments), result})
    result
  end

  defp note(call) do
    calls = Process.get(:calls)

    if length(calls) < @calls_per_run and !Process.put({:seen, call}, true),
      do: Process.put(:calls, [call | calls])
  end

  defp isolated(mode, watched, source, runs) do
    {pid, monitor} =
      spawn_monitor(fn ->
        Process.flag(:max_heap_size, %{size: 50_000_000, kill: true, error_logger: false})
        Process.put(:watched, Enum.map(watched, &String.to_atom/1))
        exit({:lines, answer(mode, source, runs)})
      end)

    receive do
      {:DOWN, ^monitor, _, _, {:lines, lines}} -> lines
      {:DOWN, ^monitor, _, _, _} -> ["diverged"]
    after
      20_000 ->
        Process.demonitor(monitor, [:flush])
        Process.exit(pid, :kill)
        ["diverged"]
    end
  end

  defp answer(mode, source, runs) do
    {:__block__, _, statements} = Code.string_to_quoted!(source)
    {modules, [start]} = Enum.split(statements, -1)
    start = Loader.load(mode, modules, start)
    {start, _} = Code.eval_quoted(quote(do: fn -> unquote(start) end))
    Enum.map(runs, &run(start, &1))
  rescue
    error -> [["invalid\t\t\t", inspect(Exception.message(error))]]
  end

  defp run(start, inputs) do
    {inputs, []} = decode(String.split(inputs, " "))
    Process.put(:inputs, inputs)
    Process.put(:completed, [])
    Process.put(:calls, [])
    Process.put(:fuel, @fuel)

    {status, detail} =
      try do
        {"returned", tokens([start.()])}
      rescue
        error -> {"raised", name(error, __STACKTRACE__)}
      catch
        _, _ -> {"diverged", ""}
      end

    completed = Enum.join(Enum.uniq(Process.get(:completed)), " ")
    Enum.intersperse([status, completed, tokens(Process.get(:calls)), detail], "\t")
  end

  defp tokens(values),
    do: values |> Enum.map(&encode/1) |> List.flatten() |> Enum.intersperse(" ")

  defp name(%ArgumentError{}, [{Keyword, :validate!, _, _} | _]), do: "Keyword.validate!"
  defp name(error, _stack), do: inspect(error.__struct__)

  # Values travel in the prefix form of the model package.
  defp encode(v) when is_atom(v), do: ["a" <> Atom.to_string(v)]
  defp encode(v) when is_integer(v), do: ["i#{v}"]
  defp encode(v) when is_float(v), do: ["f#{v}"]
  defp encode(v) when is_binary(v), do: ["s" <> String.replace(v, [" ", "\n"], "_")]
  defp encode(v) when is_bitstring(v), do: ["b"]
  defp encode(v) when is_function(v), do: ["l#{Function.info(v)[:arity]}"]
  defp encode([]), do: ["e"]
  defp encode([head | tail]), do: compound("c", [head, tail])
  defp encode(v) when is_tuple(v), do: compound("t", Tuple.to_list(v))
  defp encode(%{} = v), do: compound("m", Enum.flat_map(Map.to_list(v), &Tuple.to_list/1))
  defp encode(_), do: ["o"]

  defp compound(class, items), do: ["#{class}#{length(items)}" | Enum.map(items, &encode/1)]

  defp decode(["a" <> text | rest]), do: {String.to_atom(text), rest}
  defp decode(["i" <> text | rest]), do: {String.to_integer(text), rest}
  defp decode(["f" <> text | rest]), do: {String.to_float(text), rest}
  defp decode(["s" <> text | rest]), do: {text, rest}
  defp decode(["e" | rest]), do: {[], rest}

  defp decode([<<class, count::binary>> | rest]) do
    {items, rest} =
      Enum.map_reduce(1..String.to_integer(count)//1, rest, fn _, rest -> decode(rest) end)

    {build(class, items), rest}
  end

  defp build(?c, [head, tail]), do: [head | tail]
  defp build(?t, items), do: List.to_tuple(items)
  defp build(?m, items), do: items |> Enum.chunk_every(2) |> Map.new(&List.to_tuple/1)
end

Code.put_compiler_option(:ignore_module_conflict, true)
# A log would land among the replies.
Logger.configure(level: :none)
Loader.start()
Runner.serve(Port.open({:fd, 0, 1}, [:binary, :eof, packet: 4]))
