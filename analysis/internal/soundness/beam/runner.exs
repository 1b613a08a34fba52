# Runs programs for the soundness tests. A request is a packet of fields: the
# mode, the source, and the inputs of each run. The reply has a line for each run.
defmodule Runner do
  @programs [:Exm, :Program]
  @fuel 2_000

  def serve(port) do
    receive do
      {^port, {:data, request}} ->
        [mode, source | runs] = String.split(request, <<0>>)
        Port.command(port, Enum.intersperse(isolated(mode, source, runs), "\n"))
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

  def function(key), do: Map.fetch!(Process.get(:functions), key)

  def call(key, arguments) do
    if Process.put(:fuel, Process.get(:fuel) - 1) < 0, do: exit(:out_of_fuel)
    apply(function(key), arguments)
  end

  defp isolated(mode, source, runs) do
    {pid, monitor} =
      spawn_monitor(fn ->
        Process.flag(:max_heap_size, %{size: 50_000_000, kill: true, error_logger: false})
        exit({:lines, answer(mode, source, runs)})
      end)

    receive do
      {:DOWN, ^monitor, _, _, {:lines, lines}} -> lines
      {:DOWN, ^monitor, _, _, _} -> ["diverged\t\t"]
    after
      20_000 ->
        Process.demonitor(monitor, [:flush])
        Process.exit(pid, :kill)
        ["diverged\t\t"]
    end
  end

  defp answer(mode, source, runs) do
    {:__block__, _, statements} = Code.string_to_quoted!(source)
    {modules, [start]} = Enum.split(statements, -1)
    start = Enum.reduce(modules, start, &load(mode, &1, &2))
    {start, _} = Code.eval_quoted(quote(do: fn -> unquote(start) end))
    Enum.map(runs, &run(start, &1))
  rescue
    error -> [["invalid\t\t", inspect(Exception.message(error))]]
  end

  defp run(start, inputs) do
    {inputs, []} = decode(String.split(inputs, " "))
    Process.put(:inputs, inputs)
    Process.put(:completed, [])
    Process.put(:fuel, @fuel)

    {status, detail} =
      try do
        {"returned", Enum.intersperse(List.flatten(encode(start.())), " ")}
      rescue
        error -> {"raised", inspect(error.__struct__)}
      catch
        _, _ -> {"diverged", ""}
      end

    [status, "\t", Enum.join(Enum.uniq(Process.get(:completed)), " "), "\t", detail]
  end

  # Compiling costs far more than evaluating, so a program's own module becomes
  # a table of anonymous functions. Any other module is compiled once.
  defp load("evaluate", {:defmodule, _, [{_, _, [name]}, [do: body]]}, start)
       when name in @programs do
    clauses = Enum.flat_map(statements(body), &clauses/1)
    table = Enum.group_by(clauses, &elem(&1, 0), &elem(&1, 1))
    functions = {:%{}, [], for({key, arms} <- table, do: {key, {:fn, [], arms}})}
    {functions, _} = Code.eval_quoted(redirect(functions, table))
    Process.put(:functions, functions)
    redirect(start, table)
  end

  defp load(_mode, {:defmodule, _, [{_, _, name}, _]} = module, start) do
    text = Macro.prewalk(module, &Macro.update_meta(&1, fn _ -> [] end))

    if :ets.lookup(:compiled, name) != [{name, text}] do
      Code.compile_quoted(module)
      :ets.insert(:compiled, {name, text})
    end

    start
  end

  defp statements({:__block__, _, statements}), do: statements
  defp statements(statement), do: [statement]

  defp clauses({kind, _, [head, [do: body]]}) when kind in [:def, :defp] do
    {{name, _, params}, guards} =
      case head do
        {:when, _, [call, guard]} -> {call, [guard]}
        call -> {call, []}
      end

    {required, defaults} = Enum.split_while(params || [], &(not match?({:\\, _, _}, &1)))
    params = required ++ for {_, _, [param, _]} <- defaults, do: param
    left = if guards == [], do: params, else: [{:when, [], params ++ guards}]
    short = {name, [], required ++ for({_, _, [_, value]} <- defaults, do: value)}
    whole = [{{name, length(params)}, {:->, [], [left, body]}}]

    if defaults == [],
      do: whole,
      else: [{{name, length(required)}, {:->, [], [required, short]}} | whole]
  end

  defp clauses({:@, _, _}), do: []

  defp redirect(code, table), do: Macro.prewalk(code, &redirected(&1, table))

  defp redirected({:|>, _, [left, right]}, table),
    do: redirected(Macro.pipe(left, right, 0), table)

  defp redirected({:&, _, [{:/, _, [{callee, _, _}, arity]}]} = code, table) do
    key = {local(callee), arity}
    if is_map_key(table, key), do: quote(do: Runner.function(unquote(key))), else: code
  end

  defp redirected({callee, _, arguments} = code, table) when is_list(arguments) do
    key = {local(callee), length(arguments)}

    if is_map_key(table, key),
      do: quote(do: Runner.call(unquote(key), unquote(arguments))),
      else: code
  end

  defp redirected(code, _table), do: code

  defp local({:., _, [{:__aliases__, _, [module]}, name]}) when module in @programs, do: name
  defp local(callee), do: callee

  # Values travel in the prefix form of the model package.
  defp encode(v) when is_atom(v), do: ["a" <> Atom.to_string(v)]
  defp encode(v) when is_integer(v), do: ["i#{v}"]
  defp encode(v) when is_float(v), do: ["f#{v}"]
  defp encode(v) when is_binary(v), do: ["s" <> String.replace(v, [" ", "\n"], "_")]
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
:ets.new(:compiled, [:named_table, :public])
Runner.serve(Port.open({:fd, 0, 1}, [:binary, :eof, packet: 4]))
