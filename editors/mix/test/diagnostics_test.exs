defmodule DiagnosticsTest do
  use ExUnit.Case, async: true

  import Project

  test "reports are diagnostics, and name the source" do
    root = new(%{"lib/user.ex" => "defmodule User do\n  def new, do: %{name: 1}\nend\n"})

    {results, output} =
      run(root, ~S"""
      build = fn body, args ->
        File.write!("lib/a.exm", "defmodule A do\n  #{body}\nend\n")
        {status, diagnostics} = recompile.(args)

        {status == :error,
         for d <- diagnostics do
           {d.compiler_name, d.severity, Path.relative_to_cwd(d.file),
            with({line, _} <- d.position, do: line)}
         end}
      end

      [
        key: build.("def f, do: User.new().nmae", []),
        again: build.("def f, do: User.new().nmae", []),
        no_clauses: build.("def f :: (1 -> 1)", []),
        syntax: build.("def f, do: 1 +* 2", []),
        warning: build.("def f, do: User.new()[:age]", []),
        as_error: build.("def f, do: User.new()[:age]", ["--warnings-as-errors"]),
        elixir_error: build.("def f(x) when self(x), do: x # mapls:ignore", []),
        elixir_warning: build.("alias Some.Unused; def f, do: Enum.nope()", [])
      ]
      """)

    error = {true, [{"mapls", :error, "lib/a.exm", 2}]}

    assert [key: ^error, again: ^error, no_clauses: ^error, syntax: ^error] =
             Enum.take(results, 4)

    assert results[:warning] == {false, [{"mapls", :warning, "lib/a.exm", 2}]}
    assert results[:as_error] == {true, [{"mapls", :warning, "lib/a.exm", 2}]}
    assert {true, [{"Elixir", :error, "lib/a.exm", 2} | _]} = results[:elixir_error]

    assert results[:elixir_warning] ==
             {false, List.duplicate({"Elixir", :warning, "lib/a.exm", 2}, 2)}

    assert output =~ "key :nmae is undefined; did you mean :name?\n --> lib/a.exm:2:25"
    assert output =~ "f/1 has a signature, but no clauses"

    assert {output, 1} = mix(root, ["compile", "--warnings-as-errors"])
    assert output =~ ~r/unused alias Unused.*\slib\/a.exm:2/s

    write(root, %{"lib/a.exm" => "%{a: 1}.b\n"})
    assert {output, 1} = mix(root, ["mapls", "--format", "concise"])
    assert output =~ "lib/a.exm:1:9: error[key-missing]"

    write(root, %{".mapls.toml" => "strict = 3\n"})
    assert {output, 1} = mix(root, ["compile"])
    assert output =~ ~r/\(Mix\) .*\.mapls\.toml/
  end
end
