package server

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// typing opens a file whose text holds the cursor, beside some others.
func typing(t *testing.T, with setup, name, text string, test func(t *testing.T, e *editor, offset int)) {
	t.Helper()
	inEditor(t, with, func(t *testing.T, e *editor) {
		e.openWith(name, strings.Replace(text, cursor, "", 1))
		test(t, e, strings.Index(text, cursor))
	})
}

// apply makes the edits of one file.
func (e *editor) apply(name string, edits []protocol.TextEdit) {
	if e.buffers[name] == nil {
		e.open(name)
	}
	slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int { return e.offset(name, a.Range.Start) - e.offset(name, b.Range.Start) })
	for _, edit := range slices.Backward(edits) {
		e.edit(name, e.offset(name, edit.Range.Start), e.offset(name, edit.Range.End), edit.NewText)
	}
}

func (e *editor) complete(name string, offset int) []protocol.CompletionItem {
	var list protocol.CompletionList
	e.call(protocol.MethodTextDocumentCompletion, e.at(name, offset), &list)
	return list.Items
}

var shopFiles = files{"mix.exs": "", "lib/item.ex": `defmodule Shop.Item do
  defstruct [:sku, price: 0]
  @type t :: %__MODULE__{sku: binary, price: integer}
  @type size :: %{width: integer, height: integer}

  @spec resize(t, size) :: t
  def resize(item, _size), do: item
end
`}

func inFunction(body string) string {
	return `defmodule Shop do
  alias Shop.Item

  def run(%Item{} = item) do
    m = %{name: "a", inner: %{deep: 1}}
    s = %{"id" => 1, "two words" => 2}
    ` + body + `
  end

  def other, do: 1
end
`
}

// Each case gives the fields on offer, and the line once the first is taken.
func TestCompletionOfKeys(t *testing.T) {
	for _, c := range []struct{ typed, labels, result string }{
		{"m.‸", "inner name", "m.inner"},
		{"m.na‸", "inner name", "m.inner"},
		{"m.‸\n    IO.puts(1)", "inner name", "m.inner\n    IO.puts(1)"},
		{"m.inner.‸", "deep", "m.inner.deep"},
		{"item.‸", "price sku", "item.price"},
		{"IO.puts(m.‸", "inner name", "IO.puts(m.inner"},
		{"if m.‸", "inner name", "if m.inner"},
		{"x = [1, {2, m.‸", "inner name", "x = [1, {2, m.inner"},
		{`"#{m.‸}"`, "inner name", `"#{m.inner}"`},
		{"Enum.map([m], fn x -> x.‸ end)", "inner name", "Enum.map([m], fn x -> x.inner end)"},
		{"Enum.map([m], & &1.‸)", "inner name", "Enum.map([m], & &1.inner)"},
		{"m[‸", "inner name", "m[:inner"},
		{"m[‸]", "inner name", "m[:inner]"},
		{"m[:n‸]", "inner name", "m[:inner]"},
		{"s[‸]", `"id" "two words"`, `s["id"]`},
		{`s["‸"]`, `"id" "two words"`, `s["id"]`},
		{`s["i‸`, `"id" "two words"`, `s["id"`},
		{"%{m | ‸", "inner name", "%{m | inner: "},
		{"%{m | ‸}", "inner name", "%{m | inner: }"},
		{"%{m | inner: 1, ‸}", "name", "%{m | inner: 1, name: }"},
		{"%{m | ‸name: 1}", "inner name", "%{m | inner: 1}"},
		{"%{s | ‸}", `"id" "two words"`, `%{s | "id" => }`},
		{"%Item{‸", "price sku", "%Item{price: "},
		{"%Item{price: 1, ‸}", "sku", "%Item{price: 1, sku: }"},
		{"%Item{\n      # what it costs\n      ‸\n      sku: 1\n    }", "price", "price: \n      sku: 1"},
		{"%Item{item | ‸}", "price sku", "%Item{item | price: }"},
		{"%{‸} = m", "inner name", "%{inner: } = m"},
		{"%{name: n, i‸} = m", "inner", "%{name: n, inner: } = m"},
		{"%{inner: %{‸}} = m", "deep", "%{inner: %{deep: }} = m"},
		{"case m do\n      %{‸} -> 1\n    end", "inner name", "%{inner: } -> 1"},
		{"case m do\n      %{‸}\n    end", "inner name", "%{inner: }"},
		{"case {:ok, m} do\n      :error -> 1\n      {:ok, %{‸}}\n    end", "inner name", "{:ok, %{inner: }}"},
		{"IO.puts(\"a #{inspect(m.‸", "inner name", "IO.puts(\"a #{inspect(m.inner"},
		{"%{\n      a: m.‸\n      b: 1\n    }", "inner name", "a: m.inner"},
		{"[\n      a: f([m.‸\n      b: 1\n    ]", "inner name", "a: f([m.inner"},
		{"[m]\n    |> Enum.map(fn %{‸inner: i, name: n} = x ->\n      x\n    end)", "inner", "|> Enum.map(fn %{inner: i, name: n} = x ->"},
		{"Map.get(m, ‸)", "inner name", "Map.get(m, :inner)"},
		{"Map.fetch!(m, :‸", "inner name", "Map.fetch!(m, :inner"},
		{"Map.put(m, :‸)", "inner name", "Map.put(m, :inner)"},
		{"m |> Map.delete(:‸)", "inner name", "m |> Map.delete(:inner)"},
		{"Map.take(m, [:name, :‸])", "inner name", "Map.take(m, [:name, :inner])"},
		{"get_in(m, [:inner, :‸])", "deep", "get_in(m, [:inner, :deep])"},
		{"struct(Item, ‸)", "price sku", "struct(Item, price: )"},
		{"Item.resize(item, %{‸})", "height width", "Item.resize(item, %{height: })"},
		{"Map.get(m, :name, ‸)", "", ""},
		{"%{m | name: ‸}", "", ""},
		{"Item.‸", "", ""},
		{"ite‸", "", ""},
		{"1..‸", "", ""},
		{"# m.‸", "", ""},
		{`"m.‸"`, "", ""},
	} {
		t.Run(c.typed, func(t *testing.T) {
			typing(t, setup{files: shopFiles}, "lib/shop.ex", inFunction(c.typed), func(t *testing.T, e *editor, offset int) {
				items := e.complete("lib/shop.ex", offset)
				if got := labels(items, 0); got != c.labels {
					t.Fatalf("got %q, want %q", got, c.labels)
				}
				if len(items) > 0 {
					e.apply("lib/shop.ex", []protocol.TextEdit{*items[0].TextEdit.(*protocol.TextEdit)})
					if text := e.text("lib/shop.ex"); !strings.Contains(text, " "+c.result+"\n") {
						t.Errorf("the text lacks %q:\n%s", c.result, text)
					}
				}
			})
		})
	}
}

// labels lists the items of a kind, or all of them for kind 0.
func labels(items []protocol.CompletionItem, kind protocol.CompletionItemKind) string {
	var all []string
	for _, item := range items {
		if item.Kind == cmp.Or(kind, item.Kind) {
			all = append(all, item.Label)
		}
	}
	return strings.Join(all, " ")
}

const userType = "type user = %<name: binary, optional(:email) => binary>\n"

func TestCompletionByKind(t *testing.T) {
	const field, class = protocol.CompletionItemKindField, protocol.CompletionItemKindClass
	const variable, function = protocol.CompletionItemKindVariable, protocol.CompletionItemKindFunction
	const keyword = protocol.CompletionItemKindKeyword
	for _, c := range []struct {
		name, text string
		kind       protocol.CompletionItemKind
		want       string // a trailing … allows more
	}{
		{"a.exm", userType + "def u :: user\nu.‸\nx = 1\n", field, "name email"},
		{"a.exm", userType + "def f :: (user -> term)\ndef f(%{‸}), do: 1\n", field, "name email"},
		{"a.exm", userType + "def u :: user\nremove(u, :‸)\n", field, "name email"},
		{"a.exm", userType + "type n = user.‸\n", field, "name email"},
		{"a.exm", userType + "type n = user - :‸\n", field, "name email"},
		{"a.exm", userType + "type n = %Shop.Item<‸\n", field, "price sku"},
		{"a.exm", userType + "def f :: (us‸\n", class, "user …"},
		{"a.exm", "type pair(left, right) = {l‸\n", variable, "left right"},
		{"a.exm", userType + "type ‸\n", class, ""},
		{"a.ex", "defmodule A do\n  # :: " + userType + "  # :: (list(‸) -> atom)\n  def f(x), do: x\nend\n", class, "user …"},
		{"a.ex", "defmodule A do\n  # :: (Shop.Item.‸ -> atom)\n  def f(x), do: x\nend\n", class, "size t"},
		{"a.ex", "defmodule A do\n  def f, do: g(%{one: 1})\n  defp g(m), do: m.‸\nend\n", field, "one"},
		{"a.ex", "defmodule A do\n  def f, do: g(%{one: 1})\n  def g(m), do: m.‸\nend\n", field, "one"},
		{"a.ex", "defmodule A do\n  use ExUnit.Case\n  test \"a\" do\n    m = %{one: 1}\n    m.‸\n  end\nend\n", field, "one"},
		{"a.exm", "def f(first) do\n  g = fn hidden -> hidden end\n  fi‸\nend\n", variable, "first g"},
		{"a.exm", "def twice(x), do: x\ntw‸\n", function, "twice/1 …"},
		{"a.exm", "Shop.Item.‸\n", function, "resize/2"},
		{"a.exm", "def f(x) do‸\n", keyword, "do"},
		{"a.exm", "def f(ending) do\n  ending\ne‸\n", keyword, "else end"},
		{"a.exm", "def f do\n  nil‸\nend\n", keyword, "nil"},
		{"a.exm", "type t = atom | nil‸\n", keyword, "nil"},
		{"a.exm", "Shop.Item.e‸\n", keyword, ""},
		{"a.exm", "x = :e‸\n", keyword, ""},
		{"a.ex", "def f(x) do‸\n", keyword, ""},
	} {
		t.Run(c.text, func(t *testing.T) {
			typing(t, setup{files: shopFiles}, c.name, c.text, func(t *testing.T, e *editor, offset int) {
				got := labels(e.complete(c.name, offset), c.kind)
				if some, open := strings.CutSuffix(c.want, " …"); got != c.want && (!open || !slices.Contains(strings.Fields(got), some)) {
					t.Errorf("got %q, want %q", got, c.want)
				}
			})
		})
	}
}

func TestCompletionMarksOptionalKeysAndChangesNothing(t *testing.T) {
	typing(t, setup{}, "a.exm", userType+"def u :: user\nu.‸name\n", func(t *testing.T, e *editor, offset int) {
		var details []string
		for _, item := range e.complete("a.exm", offset) {
			detail, _ := item.Detail.Get()
			details = append(details, detail, *item.LabelDetails.Description)
		}
		if want := []string{"binary", "binary", "binary (optional)", "binary (optional)"}; !slices.Equal(details, want) {
			t.Errorf("got %q, want %q", details, want)
		}
		e.expectProblems()
	})
}

func TestCompletionInAnAnnotationOfABody(t *testing.T) {
	for typed, want := range map[string]string{"parc‸": "parcel", "parcel.‸": "weight"} {
		text := inModule("# :: type parcel = %<weight: integer>\n  def f do\n    # :: " + typed + "\n    x = Far.get()\n    x\n  end")
		typing(t, setup{}, "a.ex", text, func(t *testing.T, e *editor, offset int) {
			if items := e.complete("a.ex", offset); !slices.ContainsFunc(items, func(item protocol.CompletionItem) bool { return item.Label == want }) {
				t.Errorf("%s: %d items, and no %s", typed, len(items), want)
			}
		})
	}
}
