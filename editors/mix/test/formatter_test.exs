defmodule FormatterTest do
  use ExUnit.Case, async: true

  import Mapls.Formatter, only: [format: 2]

  test "code and declarations are formatted, with the project's options" do
    text = """
    defmodule  Cart  do
    type t=%<items:  list(integer), owner: binary> # a cart
        @doc "Adds."
        def add::(t,integer->t)
    def add( cart,item ) do
    # :: t
    cart=%{cart|items: [item|cart.items]} # in front
    log cart
    end
    end
    """

    assert format(text, line_length: 48, locals_without_parens: [log: 1]) == """
           defmodule Cart do
             type t = %<
               items: list(integer),
               owner: binary
             > # a cart
             @doc "Adds."
             def add :: (t, integer -> t)
             def add(cart, item) do
               # :: t
               # in front
               cart = %{cart | items: [item | cart.items]}
               log cart
             end
           end
           """
  end

  test "odd files" do
    assert format("", []) == ""
    assert format("type t=1", line_length: :infinity) == "type t = 1\n"
    assert format("\uFEFFtype t=%<\r\na: 1>\r\nx=1\r\n", []) == "type t = %<\n  a: 1>\nx = 1\n"
    assert format(~s["""\ntype  t=1\n"""\n], []) == ~s["""\ntype  t=1\n"""\n]
  end

  test "bad input is refused with its place" do
    assert_raise Mix.Error, ~r/syntax error at line 2/, fn -> format("1\ntype t = %<\n", []) end
    assert_raise Mix.Error, ~r/at `# :: atom`/, fn -> format("x = 1 # :: atom\n", []) end
    assert Process.info(self(), :messages) == {:messages, []}
  end

  test "the checker's own files settle, and keep every word" do
    words = &(~r/[a-z]+/ |> Regex.scan(&1) |> Enum.sort())
    paths = Path.wildcard("../../{testdata,docs,analysis}/**/*.exm")
    assert paths != []

    for path <- paths, text = File.read!(path), not (text =~ "error: syntax") do
      once = format(text, file: path)
      assert format(once, file: path) == once, path
      assert words.(once) == words.(text), path
    end
  end
end
