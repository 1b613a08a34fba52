package server

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

// Prose stands between « and ». A ‸ marks a name beside it that must keep its hover.
const (
	commentedCode = `defmodule User do «# the User»
  defstruct name: "", «# a name»
    tags: []

  # :: type pair(a) = {a, a}
  # :: type row = %<‸id: integer, «# the id of a row»
  # :: «# between the lines of a row»
  # ::   both: ‸pair( «# a pair»
  # ::     integer)>

  # :: (‸row -> integer) «# a row»
  def id(row), do: row.id

  def build(name) do
    «# user.name, in a block»
    user = %User{ «# name: name»
      «# tags»
      name: name
    }
    empty = %{
      «# name»
    }
    «# :: row»
    user
    «# a pipe»
    |> Map.put(:empty, empty) «# :empty»
    |> Map.merge(%{mark: ?#, text: "# #{‸user.name}", words: ~w(# a)‸})
  end

  def first(%User{ «# name»
        name: name
      }) do
    build( «# build»
      name
    )
  end
end
`
	commentedTemplate = `«<%!-- @user.name --%>»
<%= if @user.name do %>
  «<%!-- @user.name --%> <%# @user.name %> <!-- {@user.name} -->»
  <% «# @user.name» %>
  <!-- <%= @user.‸name %> -->
  <a href="#" title={@user.‸name}>«user.name»</a>
  {%{
    «# user.name»
    name: @user.‸name
  }.name}
<% end %>
<p :for={tag <- [@user]}>«<%!-- tag.name --%>»{tag.‸name}</p>
`
	pageHead = "defmodule Page do\n  use Phoenix.LiveView\n  def mount(_, _, socket), do: {:ok, assign(socket, user: %{name: \"Ann\"})}\n"
)

// unmark returns a text without its marks, the offsets in its prose, and those of its cursors.
func unmark(marked string) (text string, prose, cursors []int) {
	var plain strings.Builder
	inProse := false
	for _, char := range marked {
		switch string(char) {
		case "«", "»":
			inProse = !inProse
		case cursor:
			cursors = append(cursors, plain.Len())
		default:
			if inProse {
				prose = append(prose, plain.Len())
			}
			plain.WriteRune(char)
		}
	}
	return plain.String(), prose, cursors
}

func TestCommentsGetNoAnswers(t *testing.T) {
	methods := []string{
		protocol.MethodTextDocumentHover, protocol.MethodTextDocumentDefinition, protocol.MethodTextDocumentTypeDefinition,
		protocol.MethodTextDocumentReferences, protocol.MethodTextDocumentDocumentHighlight,
		protocol.MethodTextDocumentPrepareRename, protocol.MethodTextDocumentRename,
	}
	for name, marked := range map[string]string{
		"lib/user.ex":        commentedCode,
		"lib/user.exm":       commentedCode + "type bare = %<‸id: integer, «# an id»\n  «# a line»\n  all: User.pair( «# a pair»\n integer)>\n",
		"lib/windows.ex":     strings.ReplaceAll(commentedCode, "\n", "\r\n"),
		"lib/page.html.heex": commentedTemplate,
		"lib/page.ex":        pageHead + "  def render(assigns) do\n~H\"\"\"\n" + commentedTemplate + "\"\"\"\n  end\nend\n",
	} {
		t.Run(name, func(t *testing.T) {
			text, prose, cursors := unmark(marked)
			sources := files{"mix.exs": "", "lib/page.ex": pageHead + "end\n"}
			sources[name] = text
			inEditor(t, setup{files: sources}, func(t *testing.T, e *editor) {
				e.open(name)
				for _, offset := range cursors {
					if e.hover(e.at(name, offset)) == "" {
						t.Errorf("no hover at %v", e.position(name, offset))
					}
				}
				for _, method := range methods {
					for _, offset := range prose {
						params := e.at(name, offset)
						params["newName"], params["context"] = "renamed", object{"includeDeclaration": true}
						var answer json.RawMessage
						if e.call(method, params, &answer); !slices.Contains([]string{"", "null", "[]"}, string(answer)) {
							t.Errorf("%s at %v gives %s", method, e.position(name, offset), answer)
							break
						}
					}
				}
			})
		})
	}
}
