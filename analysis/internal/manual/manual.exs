# Prints a record for each documented module of Elixir's own applications, and one for
# each of its functions: module, name, arity, defaults, head and text, each ended by a NUL.
text = fn
  %{"en" => markdown} -> markdown
  _none -> ""
end

records =
  for application <- [:elixir, :logger, :ex_unit, :eex, :mix],
      _ = Application.load(application),
      module <- Application.spec(application, :modules) || [],
      {:docs_v1, _, :elixir, _, doc, _, entries} when doc != :hidden <- [Code.fetch_docs(module)] do
    functions =
      for {{kind, name, arity}, _, heads, doc, metadata} <- entries,
          kind in [:function, :macro] and doc != :hidden and not is_map_key(metadata, :deprecated) do
        [module, name, arity, metadata[:defaults] || 0, Enum.join(heads, " "), text.(doc)]
      end

    for record <- [[module, "", 0, 0, "", text.(doc)] | functions], field <- record do
      [to_string(field), 0]
    end
  end

# As bytes, the output is the same in every locale.
:ok = :io.setopts(:standard_io, encoding: :latin1)
IO.binwrite(:stdio, records)
