package server

import (
	"strings"
	"testing"
)

var hoveredStructs = files{"mix.exs": "", "lib/structs.ex": `
defmodule Shop.User do
  @moduledoc "One who buys."
  defstruct [:name, :age]
  @type t :: %__MODULE__{name: binary, age: integer}
end
defmodule Post do
  use Ecto.Schema
  schema "posts" do
    field :title, :string
  end
end
defmodule Failure, do: defexception([:message])
defmodule Shop.Orders.Returns.Labels.PrintedAddress, do: defstruct([:street])
defmodule Empty, do: defstruct([])
defmodule Computed, do: defstruct(Unknown.fields())
defmodule Wide, do: defstruct([` + series(70, ":field_N", ", ") + `])
`}

func hoverInModule(t *testing.T, name, code string) (hover string) {
	typing(t, setup{files: hoveredStructs}, name, "defmodule A do\n  alias Shop.User\n  "+code+"\nend\n", func(_ *testing.T, e *editor, offset int) {
		hover = e.hover(e.at(name, offset))
	})
	return hover
}

func TestHoverListsTheFieldsOfAStruct(t *testing.T) {
	const user = "%User{} :: %Shop.User<age: integer, name: binary>\n"
	for code, want := range map[string]string{
		"def f(%‸User{} = user), do: user":                   user,
		"def f(‸%User{name: name}), do: name":                user,
		"def f(x), do: (case x do {:ok, %User‸{}} -> 1 end)": user,
		"def f(x), do: %User{name: _‸} = x":                  user,
		"def f(x), do: (for ‸%User{} <- x, do: 1)":           user,
		"def f(x), do: (with ‸%User{} <- x, do: 1)":          user,
		"def f, do: fn ‸%User{} -> 1 end":                    user,
		"def f, do: %‸User{name: \"\", age: 1}":              user,
		"def f(%‸Post{}), do: 1":                             "title: binary or nil",
		"def f(%‸Failure{}), do: 1":                          "%Failure<message: dynamic>",
		"def f(%‸Empty{}), do: 1":                            "%Empty<>",
		"def f(%‸Computed{}), do: 1":                         "%Computed<...>",
		"defstruct [:id]\ndef f(%‸__MODULE__{}), do: 1":      "%__MODULE__{} :: %A<id: dynamic>",

		// These are not about the declaration.
		"def f, do: ‸%User{name: \"\", age: 1}": `%User{name: "", age: 1} :: `,
		"def f(%User{‸name: name}), do: name":   "\nname :: ",
		"def f(%‸Absent{}), do: 1":              "",
	} {
		for _, name := range []string{"lib/a.ex", "lib/a.exm"} {
			if got := hoverInModule(t, name, code); !strings.Contains(got, want) || want == "" && got != "" {
				t.Errorf("%s: %s\ngot %q, want %q", name, code, got, want)
			}
		}
	}
}

func TestAStructsHoverLeavesItsDocToTheOtherServer(t *testing.T) {
	for name, want := range map[string]bool{"lib/a.ex": false, "lib/a.exm": true} {
		if got := hoverInModule(t, name, "def f(%‸User{}), do: 1"); strings.Contains(got, "One who buys.") != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestALongStructNameGetsALineOfItsOwn(t *testing.T) {
	const name = "Shop.Orders.Returns.Labels.PrintedAddress"
	if got := hoverInModule(t, "lib/a.ex", "def f(‸%"+name+"{}), do: 1"); !strings.Contains(got, "{} ::\n%"+name+"<street: dynamic>") {
		t.Errorf("got %s", got)
	}
}

func TestAWideStructsHoverIsShort(t *testing.T) {
	got := hoverInModule(t, "lib/a.ex", "def f(%‸Wide{}), do: 1")
	if strings.Count(got, "\n") >= 20 || !strings.Contains(got, "field_69") || !strings.Contains(got, "A summary") {
		t.Errorf("got %s", got)
	}
}
