package server

import (
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

const (
	pageModule   = "lib/page_live.ex"
	pageTemplate = "lib/page_live.html.heex"
)

func livePage(template string) setup {
	return setup{files: files{"mix.exs": "", pageTemplate: template, pageModule: `defmodule PageLive do
  use Phoenix.LiveView
  def mount(_, _, socket), do: {:ok, assign(socket, title: "", user: %{name: "", email: ""})}
  def badge(assigns), do: ~H"{@label}"
end
`}}
}

func TestATemplateFollowsItsModule(t *testing.T) {
	inEditor(t, livePage("{@title}\n{@user.name}\n"), func(_ *testing.T, e *editor) {
		e.expectProblems()
		e.open(pageModule)
		e.replace(pageModule, "title:", "heading:")
		e.expectProblems(pageTemplate + ":1 key-missing")
		e.replace(pageModule, "name:", "nickname:")
		e.expectProblems(pageTemplate+":1 key-missing", pageTemplate+":2 key-missing")
		// No module has the template any more.
		e.replace(pageModule, "PageLive", "OtherLive")
		e.expectProblems()
	})
}

func TestAReportInATemplateShowsEachWriterOnce(t *testing.T) {
	inEditor(t, livePage("{@user.emial}"), func(t *testing.T, e *editor) {
		e.open(pageTemplate)
		writers := 0
		for _, related := range e.diagnostics(pageTemplate)[0].RelatedInformation {
			if related.Message == "the value comes from here" {
				writers++
			}
		}
		if writers != 1 {
			t.Errorf("got %d writers, want the one assign", writers)
		}
	})
}

func TestATemplateComesAndGoes(t *testing.T) {
	with := livePage("")
	delete(with.files, pageTemplate)
	inEditor(t, with, func(_ *testing.T, e *editor) {
		e.expectProblems()
		e.write(pageTemplate, "{@titel}")
		e.changedOnDisk(pageTemplate)
		e.expectProblems(pageTemplate + ":1 key-missing")
		e.must(os.Remove(e.path(pageTemplate)))
		e.changedOnDisk(pageTemplate)
		e.expectProblems()
	})
}

func TestBracesFollowTheLockedVersion(t *testing.T) {
	lock := func(version string) string {
		return `%{"phoenix_live_view": {:hex, :phoenix_live_view, "` + version + `", "", [:mix], [], "hexpm", ""}}`
	}
	with := livePage("{@titel}")
	with.files["mix.lock"] = lock("0.20.17")
	inEditor(t, with, func(_ *testing.T, e *editor) {
		e.expectProblems()
		e.write("mix.lock", lock("1.0.0"))
		e.changedOnDisk("mix.lock")
		e.expectProblems(pageTemplate + ":1 key-missing")
	})
}

func TestATemplateAsPeopleSaveIt(t *testing.T) {
	const text = "<p>é😀</p>\n<%= if @title do %>\n\t{@user.nqme}\n<% end %>"
	for name, saved := range map[string]string{"plain": text, "CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "BOM": "\uFEFF" + text} {
		t.Run(name, func(t *testing.T) {
			inEditor(t, livePage(saved), func(t *testing.T, e *editor) {
				if e.expectProblems(pageTemplate + ":3 key-missing"); !t.Failed() {
					if marked := e.spanned(pageTemplate, e.diagnostics(pageTemplate)[0].Range); marked != "nqme" {
						t.Errorf("the report marks %q", marked)
					}
				}
			})
		})
	}
}

func TestTypingATemplateRaisesNothingElsewhere(t *testing.T) {
	const typed = `<.badge :if={@user.name != ""} label={@title} /><%= for x <- [@user] do %>{x.email}<% end %>`
	inEditor(t, livePage("{@user.age}\n\n<b>{@title}</b>\n"), func(t *testing.T, e *editor) {
		e.open(pageTemplate)
		at := e.find(pageTemplate, "\n‸\n")
		for i := range len(typed) {
			e.edit(pageTemplate, at+i, at+i, typed[i:i+1])
			e.settle()
			elsewhere := slices.DeleteFunc(e.problems(), func(problem string) bool { return strings.HasPrefix(problem, pageTemplate+":2 ") })
			if !slices.Equal(elsewhere, []string{pageTemplate + ":1 key-missing"}) {
				t.Errorf("after %q the other problems are %q", typed[:i+1], elsewhere)
			}
		}
		e.expectProblems(pageTemplate + ":1 key-missing")
	})
}

func TestCompletionInAHalfTypedTemplate(t *testing.T) {
	const assigns, fields = "flash live_action socket title user", "email name"
	for text, want := range map[string]string{
		"{@‸": assigns, "{@‸}": assigns, "<p class={@‸": assigns, "<%= @‸ %>": assigns, "<%= if @‸": assigns,
		"{@user.‸": fields, "<p>{@user.‸}</p>": fields, "<%= @user.‸": fields, "<p :if={@user.‸}>": fields, "<%= if @user.‸ do %>": fields,
		"<p :for={u <- [@user]}>{u.‸}": fields, "write to user@‸": "", "<p>@user.‸</p>": "",
	} {
		t.Run(text, func(t *testing.T) {
			typing(t, livePage(""), pageTemplate, text+"\n<br>\n", func(t *testing.T, e *editor, offset int) {
				got := strings.Fields(labels(e.complete(pageTemplate, offset), protocol.CompletionItemKindField))
				if slices.Sort(got); strings.Join(got, " ") != want {
					t.Errorf("got %q, want %q", got, want)
				}
			})
		})
	}
}

func TestFixesInATemplate(t *testing.T) {
	for _, c := range []struct{ name, text, title, result string }{
		{pageTemplate, "{@‸titel}", "Change to :title", "{@title}"},
		{pageTemplate, "<p id={@user.‸nqme}></p>", "Change to :name", "{@user.name}"},
		{pageTemplate, "<p>\n  {@user.‸age}\n</p>", "Silence key-missing", "<p>\n  <%!-- mapls:ignore key-missing --%>\n  {@user.age}"},
		{pageTemplate, "<p\n  id={@user.‸age}\n></p>", "Silence key-missing", "<%!-- mapls:ignore key-missing --%>\n<p\n"},
		{pageTemplate, "<%= if @title do %><%= f(\n  @user.‸age\n) %><% end %>", "Silence key-missing", "--%>\n<%= if"},
		{"lib/a.ex", inModule("use Phoenix.Component\n  def f(assigns), do: ~H\"{%{a: 1}.‸zip}\""), "Silence key-missing", "# mapls:ignore key-missing\n  def f"},
		{"lib/a.ex", inModule("use Phoenix.Component\n  def f(assigns) do\n    m = %{a: 1}\n    ~H\"\"\"\n    {m.‸zip}\n    \"\"\"\n  end"), "Silence key-missing", "    <%!-- mapls:ignore key-missing --%>\n    {m.zip}"},
	} {
		t.Run(c.text, func(t *testing.T) {
			typing(t, livePage(""), c.name, c.text, func(_ *testing.T, e *editor, offset int) {
				e.expectFix(c.name, offset, c.title, c.result)
			})
		})
	}
}

func TestAnAssignOfPagesIsMissingInALiveViewHoweverManyReadIt(t *testing.T) {
	with := livePage("{@conn}")
	with.files["lib/home.ex"] = "defmodule HomeController do\n  use Phoenix.Controller\n  plug Unseen\n  def show(conn, _), do: render(conn, :show)\nend\n"
	with.files[pageModule] = strings.Replace(with.files[pageModule], "  def mount", "  on_mount Unseen\n  def mount", 1)
	for _, name := range strings.Fields("a b c d e f g h i j") {
		with.files["lib/"+name+".html.heex"] = "{@conn}"
	}
	with.files["lib/words.ex"] = "[:conn]"
	inEditor(t, with, func(_ *testing.T, e *editor) { e.expectProblems(pageTemplate + ":1 key-missing") })
}
