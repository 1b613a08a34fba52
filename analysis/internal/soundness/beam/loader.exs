# Loads a program's modules, and unloads those of the program before.
#
# Compiling costs far more than evaluating. So to evaluate a program, its functions
# become one table of anonymous functions, which needs their names to be unique.
# Only the shell of a module is compiled: its struct, and a stub for each function
# marked `@impl`, since Elixir itself calls those. Few shells differ, and each is
# compiled once.
defmodule Loader do
  @spec start() :: term
  def start do
    :ets.new(:binaries, [:named_table, :public])
    :ets.new(:loaded, [:named_table, :public])
  end

  # Returns the start expression, fit to be evaluated.
  @spec load(String.t(), [Macro.t()], Macro.t()) :: Macro.t()
  def load("compile", modules, start) do
    install(modules)
    start
  end

  def load("evaluate", modules, start) do
    {shells, clauses} = modules |> Enum.flat_map(&split/1) |> Enum.unzip()
    install(Enum.reject(shells, &is_nil/1))
    table = clauses |> Enum.concat() |> Enum.group_by(&elem(&1, 0), &elem(&1, 1))
    functions = {:%{}, [], for({key, arms} <- table, do: {key, {:fn, [], arms}})}
    {functions, _} = Code.eval_quoted(redirect(functions, table))
    Process.put(:functions, functions)
    redirect(start, table)
  end

  defp install(modules) do
    keys = Macro.prewalk(modules, &Macro.update_meta(&1, fn _ -> [] end))

    for {key, names} <- :ets.tab2list(:loaded), key not in keys do
      Enum.each(names, &unload/1)
      :ets.delete(:loaded, key)
    end

    for {key, code} <- Enum.zip(keys, modules), not :ets.member(:loaded, key) do
      :ets.insert(:loaded, {key, Keyword.keys(binaries(key, code))})
    end
  end

  defp unload(module) do
    :code.purge(module)
    :code.delete(module)
    :code.purge(module)
  end

  defp binaries(key, code) do
    case :ets.lookup(:binaries, key) do
      [{_, binaries}] ->
        for {name, binary} <- binaries, do: {:module, _} = :code.load_binary(name, [], binary)
        binaries

      [] ->
        tap(Code.compile_quoted(code), &:ets.insert(:binaries, {key, &1}))
    end
  end

  # Gives the shell and the clauses of a module, and of each module inside it.
  defp split({:defprotocol, _, [name, [do: body]]}) do
    [{{:defprotocol, [], [name, [do: block(statements(body))]]}, []}]
  end

  defp split({kind, _, arguments}) do
    {head, [[do: body]]} = Enum.split(arguments, -1)

    {inner, own} =
      Enum.split_with(statements(body), &form?(&1, ~w(defmodule defprotocol defimpl)a))

    {shell, clauses} = sort(own, Macro.to_string(head), [], [])
    shell = if shell != [] or kind == :defimpl, do: {kind, [], head ++ [[do: block(shell)]]}
    [{shell, clauses} | Enum.flat_map(inner, &split/1)]
  end

  defp sort([], _module, shell, clauses), do: {Enum.reverse(shell), clauses}

  defp sort([{:@, _, [{:impl, _, _}]}, {:def, _, _} = callback | rest], module, shell, clauses) do
    [{{name, arity}, arm}] = clauses(callback)
    {key, params} = {{"#{module}.#{name}", arity}, Macro.generate_arguments(arity, nil)}
    stub = quote(do: Runner.call(unquote(key), unquote(params)))
    shell = [{:def, [], [{name, [], params}, [do: stub]]} | shell]
    sort(rest, module, shell, clauses ++ [{key, arm}])
  end

  defp sort([statement | rest], module, shell, clauses) do
    if form?(statement, [:def, :defp]),
      do: sort(rest, module, shell, clauses ++ clauses(statement)),
      else: sort(rest, module, [statement | shell], clauses)
  end

  defp form?(statement, forms), do: is_tuple(statement) and elem(statement, 0) in forms

  defp block(statements), do: {:__block__, [], statements}

  # Attributes that change nothing at run time are dropped.
  defp statements({:__block__, _, statements}), do: Enum.flat_map(statements, &statements/1)

  defp statements({:@, _, [{name, _, _}]} = attribute) do
    if name in [:impl, :enforce_keys, :fallback_to_any], do: [attribute], else: []
  end

  defp statements(statement), do: [statement]

  defp clauses({_kind, _, [head | body]}) do
    {{name, _, params}, guards} =
      case head do
        {:when, _, [call, guard]} -> {call, [guard]}
        call -> {call, []}
      end

    params = params || []
    plain = Enum.map(params, &with({:\\, _, [param, _]} <- &1, do: param))
    left = if guards == [], do: plain, else: [{:when, [], plain ++ guards}]
    whole = for [do: body] <- body, do: {{name, length(params)}, {:->, [], [left, body]}}
    shorter(name, params) ++ whole
  end

  # Each argument that a call leaves out takes the last default that is left.
  defp shorter(name, params) do
    arguments = Macro.generate_arguments(length(params), nil)
    defaults = for {{:\\, _, [_, value]}, at} <- Enum.with_index(params), do: {at, value}

    for count <- 1..length(defaults)//1 do
      omitted = defaults |> Enum.take(-count) |> Map.new()

      given =
        for {argument, at} <- Enum.with_index(arguments),
            at not in Map.keys(omitted),
            do: argument

      all = Enum.with_index(arguments, &Map.get(omitted, &2, &1))
      {{name, length(given)}, {:->, [], [given, {name, [], all}]}}
    end
  end

  defp redirect(code, table), do: Macro.prewalk(code, &redirected(&1, table))

  defp redirected({:|>, _, [left, right]}, table),
    do: redirected(Macro.pipe(left, right, 0), table)

  defp redirected({:&, _, [{:/, _, [{callee, _, _}, arity]}]} = code, table) do
    if is_map_key(table, {local(callee), arity}) do
      arguments = Macro.generate_arguments(arity, __MODULE__)
      {:fn, [], [{:->, [], [arguments, {callee, [], arguments}]}]}
    else
      code
    end
  end

  defp redirected({callee, _, arguments} = code, table) when is_list(arguments) do
    key = {local(callee), length(arguments)}

    if is_map_key(table, key),
      do: quote(do: Runner.call(unquote(key), unquote(arguments))),
      else: code
  end

  defp redirected(code, _table), do: code

  defp local({:., _, [{:__aliases__, _, [module | _]}, name]}) when module in [:Exm, :Program],
    do: name

  defp local(callee), do: callee
end
