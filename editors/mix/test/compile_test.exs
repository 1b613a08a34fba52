defmodule CompileTest do
  use ExUnit.Case, async: true

  import Project

  test "files of both kinds use one another, and none clash" do
    root =
      new(%{
        "lib/bag.ex" => """
        defmodule Bag do
          require Item
          defstruct items: []
          def remove(items, item), do: List.delete(items, item)
          def name(%Item{name: name}), do: {name, Item.two()}
        end
        """,
        "lib/item.exm" => """
        def base, do: extend(%{}, :name, "pen")

        defmodule Item do
          defstruct [:name]
          defmacro two, do: 2
          def pen, do: %Item{name: base.name}
        end
        """,
        "lib/the shelf.exm" => """
        def base, do: rename(%{a: 1}, :a, :b)

        defmodule Shelf do
          import Bag
          alias Elixir.Item, as: Thing

          type row = %<first: %Thing<>, optional(:label) => binary>

          @doc "The rest."
          def rest :: (-> list(integer))
          def rest, do: remove([base.b, 2], 1)

          def fail(%Bag{}), do: raise(__ENV__.file)
        end
        """
      })

    {{values, {message, place}, specs, types, doc}, output} =
      run(root, """
      {{Shelf.rest(), Bag.name(Item.pen())},
       try(do: Shelf.fail(struct(Bag)), rescue: (e -> {e.message, elem(hd(__STACKTRACE__), 3)})),
       for({{name, _}, [spec]} <- elem(Code.Typespec.fetch_specs(Shelf), 1),
         do: Macro.to_string(Code.Typespec.spec_to_quoted(name, spec))),
       for({:type, type} <- elem(Code.Typespec.fetch_types(Shelf), 1),
         do: Macro.to_string(Code.Typespec.type_to_quoted(type))),
       for({{_, :rest, 0}, _, _, doc, _} <- elem(Code.fetch_docs(Shelf), 6), do: doc)}
      """)

    refute output =~ "warning"
    assert values == {[2], {"pen", 2}}
    assert String.ends_with?(message, Path.basename(root) <> "/lib/the shelf.exm")
    assert {place[:file], place[:line]} == {~c"lib/the shelf.exm", 13}
    assert specs == ["rest() :: [integer()]"]
    assert types == ["row() :: %{:first => %Item{name: term()}, optional(:label) => binary()}"]
    assert doc == [%{"en" => "The rest."}]
  end

  test "only what a change affects is done again" do
    constant = &"defmodule Limit do\n  defmacro value, do: #{&1}\nend\n"
    other = &"defmodule Other do\n  def f, do: #{&1}\nend\n"

    root =
      new(%{
        "lib/limit.ex" => constant.(1),
        "lib/user.exm" => "defmodule User do\n require Limit\n def f, do: Limit.value()\nend\n",
        "lib/other.exm" => other.(1)
      })

    {values, output} =
      run(root, """
      step = fn name, change, args ->
        IO.write("@" <> name <> "\\n")
        change.()
        {elem(recompile.(["--verbose" | args]), 0), apply(User, :f, []), Code.ensure_loaded?(Other) && apply(Other, :f, [])}
      end

      [
        step.("nothing", fn -> :ok end, []),
        step.("same size", fn -> File.write!("lib/other.exm", #{inspect(other.(2))}) end, []),
        step.("macro", fn -> File.write!("lib/limit.ex", #{inspect(constant.(22))}) end, []),
        step.("settings", fn -> File.write!("lib/.mapls.toml", "") end, []),
        step.("renamed", fn -> File.rename!("lib/other.exm", "lib/moved.exm") end, []),
        step.("forced", fn -> :ok end, ["--force"]),
        step.("deleted", fn -> File.rm!("lib/moved.exm") end, [])
      ]
      """)

    assert [{:noop, 1, 1}, {:ok, 1, 2}, {:ok, 22, 2}, _, {:ok, 22, 2}, _, {:ok, 22, false}] =
             values

    work =
      for step <- tl(String.split(output, "@")) do
        compiled = for [_, name] <- Regex.scan(~r/^Compiled .*\/(\w+)\./m, step), do: name
        {hd(String.split(step, "\n")), step =~ "Checking", Enum.sort(compiled)}
      end

    assert work == [
             {"nothing", false, []},
             {"same size", true, ["other"]},
             {"macro", true, ["limit", "user"]},
             {"settings", true, []},
             {"renamed", true, ["moved"]},
             {"forced", true, ["limit", "moved", "user"]},
             {"deleted", true, []}
           ]

    refute output =~ "warning"

    built = fn ->
      Path.wildcard("#{root}/_build/dev/lib/shop/**/*.{exm,beam}", match_dot: true)
    end

    names = for path <- built.(), not (path =~ "consolidated"), do: Path.basename(path)
    assert Enum.sort(names) == ["Elixir.Limit.beam", "Elixir.User.beam", "user.exm"]

    assert mix!(root, ["compile"]) == ""
    copy = Path.join(root, "another mapls")
    File.cp!(System.fetch_env!("MAPLS"), copy)
    assert mix!(root, ["compile"], [{"MAPLS", copy}]) == "Checking 1 file (.exm)\n"
    mix!(root, ["clean"])
    assert built.() == []
  end
end
