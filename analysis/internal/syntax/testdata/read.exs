# Prints how Elixir reads each text of a file, in which a text follows its length in four bytes.
# A line is JSON: null if the text is refused or this version is no judge of it, or else a term, which is [label | terms].
# term_test.go puts our trees in the same form.
defmodule Reader do
  def main([path]) do
    for <<size::32, text::binary-size(size) <- File.read!(path)>>, do: IO.puts(read(text))
  end

  # The encoder tells what was written from what the parser adds, such as Access in `m[k]`.
  defp read(text) do
    quiet = if Version.match?(System.version(), ">= 1.16.0"), do: :emit_warnings, else: :warnings
    options = [{quiet, false}, token_metadata: true, literal_encoder: &{:ok, {:"written literal", &2, [&1]}}]

    try do
      Code.string_to_quoted!(text, options)
    rescue
      _ -> "null"
    else
      quoted -> if outdated?(text), do: "null", else: term(quoted)
    end
  end

  # We follow recent versions, which read `f +[a]` as a call, and unescape the name in `m."a\n"`.
  defp outdated?(text) do
    Version.match?(System.version(), "< 1.19.0") and text =~ ~r/[\w?!] +([-+][(\[{<%:]|\+-|-\+)|\.\s*"\w+\\/
  end

  defp term({:"written literal", meta, [value]}) do
    cond do
      is_list(value) and meta[:delimiter] != nil -> form("charlist")
      is_binary(value) and (meta[:delimiter] == ~s(""") or byte_size(value) > 200) -> form("string")
      true -> term(value)
    end
  end

  defp term(atom) when is_atom(atom), do: form(":" <> Atom.to_string(atom))
  defp term(integer) when is_integer(integer), do: form("#{integer}")
  defp term(float) when is_float(float), do: form("float")
  defp term(string) when is_binary(string), do: form("string " <> string)
  defp term(list) when is_list(list), do: form("list", list)
  defp term({left, right}), do: form("{}", [left, right])
  defp term({name, _, context}) when is_atom(context), do: form("name #{name}")
  defp term({:..., _, []}), do: form("name ...")
  defp term({:__block__, _, [only]}), do: term(only)
  defp term({:"..//", _, [first, last, step]}), do: form("//", [{:.., [], [first, last]}, step])
  defp term({:@, _, [{name, meta, []}]}) when name != :%{} and is_atom(name), do: form("@", [{name, meta, nil}])

  defp term({:__aliases__, _, [first | rest] = parts}) do
    case first do
      {:__MODULE__, _, nil} -> form("alias " <> Enum.join([:__MODULE__ | rest], "."))
      atom when is_atom(atom) -> form("alias " <> Enum.join(parts, "."))
      _ -> form("unknown", [first])
    end
  end

  defp term({:<<>>, meta, parts}) do
    if meta[:delimiter], do: form("string", interpolations(parts)), else: form("<<>>", parts)
  end

  defp term({{:., _, [List, :to_charlist]}, _, [parts]}), do: form("charlist", interpolations(parts))
  defp term({{:., _, [:erlang, :binary_to_atom]}, _, [{_, _, parts}, _]}), do: form("atom", interpolations(parts))
  defp term({{:., _, [Access, :get]}, _, arguments}), do: form("index", arguments)
  defp term({{:., _, [function]}, _, arguments}), do: form("apply", [function | joined(arguments)])

  defp term({{:., _, [receiver, name]}, meta, arguments}) do
    kind = if meta[:no_parens] && arguments == [], do: "field ", else: "remote "
    form(kind <> Atom.to_string(name), [receiver | joined(arguments)])
  end

  defp term({name, meta, arguments}) when is_atom(name) do
    case {meta[:delimiter], arguments} do
      {delimiter, [{:<<>>, _, parts}, modifiers]} when delimiter != nil -> form("#{name} #{modifiers}", interpolations(parts))
      _ when name == :-> -> form("->", arguments)
      _ -> form("#{name}", joined(arguments))
    end
  end

  defp term({function, _, arguments}), do: form("apply", [function | joined(arguments)])

  # Our trees join a call's do-blocks to the bare keywords before them.
  defp joined([[{_, _} | _] = keywords, [{_, _} | _] = blocks]), do: [keywords ++ blocks]
  defp joined([first | rest]), do: [first | joined(rest)]
  defp joined([]), do: []

  defp interpolations(parts) do
    Enum.flat_map(parts, fn
      {:"::", _, [{_to_string, _, [code]}, _]} -> [code]
      {_to_string, _, [code]} -> [code]
      _text -> []
    end)
  end

  defp form(label, parts \\ []), do: [~s(["), URI.encode(label), ~s("), Enum.map(parts, &[",", term(&1)]), "]"]
end

Reader.main(System.argv())
