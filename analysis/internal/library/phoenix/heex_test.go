package phoenix

import (
	"slices"
	"strings"
	"testing"

	"mapls/analysis/internal/syntax"
)

var samples = []string{
	`<p class={@a} :if={@b}>{@c.d} é {"\{"}</p>`,
	"<.table :let={row} rows={@rows} {@rest}>\n  <:col :for={c <- @cols} :let={%{a: a}} label=\"x\">{a}</:col>\n</.table>",
	"<%= case @a do %>\n<% %{b: b} -> %><%= b %>\n<% _ -> %><%# why %>\n<% end %>",
	"<%= cond do %><% # why %>\n<% @a -> %>a<% end %><%= with {:ok, a} <- @a do %>{a}<% else _ -> %>b<% end %>",
	"<%= form_for @c, \"/\", fn f -> %><%= if f do %>a<% else %>b<% end %><% end %>",
	"<script>let a = {b: <%= @b %>}</script><!-- {@c} --><%!-- mapls:ignore --%>\n<br><pre phx-no-curly-interpolation>{</pre>",
}

// checkPlaces holds that every node lies in its parent, and that an assign lies on its own name.
func checkPlaces(t *testing.T, file *syntax.File) {
	t.Helper()
	for _, item := range file.Items {
		for n := range item.Tree.All() {
			if item.Start+n.End() > len(file.Text) {
				t.Fatalf("%s ends outside %q", syntax.Dump(n), file.Text)
			}
			for child := range n.Children().Values() {
				if child.Start() < n.Start() || child.End() < child.Start() || child.End() > n.End() {
					t.Fatalf("%s is outside %s in %q", syntax.Dump(child), syntax.Dump(n), file.Text)
				}
			}
			if n.Kind() == syntax.Field && n.At(0).Has(syntax.Generated) && n.At(0).Name() == syntax.Assigns && len(file.Problems) == 0 {
				if text := file.Text[item.Start+n.Start() : item.Start+n.End()]; !strings.HasPrefix(text, "@") {
					t.Fatalf("%s lies on %q in %q", syntax.Dump(n), text, file.Text)
				}
			}
		}
	}
	for _, problem := range file.Problems {
		if problem.Start < 0 || problem.End < problem.Start || problem.End > len(file.Text) || problem.Message == "" {
			t.Fatalf("bad problem %v in %q", problem, file.Text)
		}
	}
}

// checkRetyped holds that a template reads the same afresh, and after its middle was deleted and typed again.
func checkRetyped(t *testing.T, text string) {
	t.Helper()
	language, document := syntax.Language{Markup: ".heex"}, syntax.NewDocument(text, false)
	defer document.Close()
	document.SetLanguage(language)
	document.File()
	from, half, to := len(text)/3, len(text)/2, 2*len(text)/3
	for _, edit := range []struct {
		start, end int
		text       string
	}{{from, to, ""}, {from, from, text[from:half]}, {half, half, text[half:to]}} {
		document.Edit(edit.start, edit.end, edit.text)
		edited, fresh := document.File(), syntax.ParseAs(document.Text(), language)
		if !slices.Equal(edited.Problems, fresh.Problems) || syntax.Dump(edited.Items[0].Tree.Root()) != syntax.Dump(fresh.Items[0].Tree.Root()) {
			t.Fatalf("%q reads otherwise after an edit: %v, and afresh %v", document.Text(), edited.Problems, fresh.Problems)
		}
	}
}

func checkAsEveryMarkup(t *testing.T, text string) {
	t.Helper()
	for _, language := range []syntax.Language{{Markup: ".heex"}, {Markup: ".heex", Edition: textBraces}, {Markup: ".eex"}} {
		checkPlaces(t, syntax.ParseAs(text, language))
	}
	checkRetyped(t, text)
	checkPlaces(t, syntax.Parse("def f(assigns) do\n  ~H\"\"\"\n"+text+"\n\"\"\"\nend\n", false))
}

func TestWholeTemplatesHaveNoProblem(t *testing.T) {
	for _, text := range samples {
		if problems := syntax.ParseAs(text, syntax.Language{Markup: ".heex"}).Problems; len(problems) > 0 {
			t.Errorf("%q: %v", text, problems)
		}
	}
}

func TestCodeBeforeTheFirstClauseIsNamedAndKept(t *testing.T) {
	for _, stray := range []string{"<% @c %>", "<p>{@c}</p>"} {
		text := "<%= cond do %>" + stray + "<% true -> %>{@d}<% end %>"
		file := syntax.ParseAs(text, syntax.Language{Markup: ".heex"})
		if len(file.Problems) != 1 || file.Problems[0].Message != "this block has code before its first clause" {
			t.Errorf("%q: %v", text, file.Problems)
		}
		if tree := syntax.Dump(file.Items[0].Tree.Root()); !strings.Contains(tree, ":c") || !strings.Contains(tree, ":d") {
			t.Errorf("%q loses an assign: %s", text, tree)
		}
	}
}

func TestHalfTypedTemplatesKeepTheirPlaces(t *testing.T) {
	for _, text := range samples {
		for cut := range text {
			checkAsEveryMarkup(t, text[:cut])
			checkAsEveryMarkup(t, text[:cut]+text[cut+1:])
		}
	}
}

func FuzzTemplate(f *testing.F) {
	for _, text := range samples {
		f.Add(text)
	}
	f.Fuzz(checkAsEveryMarkup)
}
