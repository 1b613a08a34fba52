package resolve

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// keysOf lists a struct's keys, and ends in "..." if it is open.
func (w *workspace) keysOf(alias string) string {
	definition := w.view().Struct(names.Module(alias))
	if definition == nil {
		return "none"
	}
	var keys []string
	for _, field := range definition.Type.Record().Fields() {
		if field.Key != types.StructKey {
			keys = append(keys, field.Key.Name().String())
		}
	}
	if slices.Sort(keys); definition.Open {
		keys = append(keys, "...")
	}
	return strings.Join(keys, " ")
}

func TestStructKeys(t *testing.T) {
	const base = `defmodule Base do
  defmacro __using__(_) do
    quote do
      use Ecto.Schema
      @primary_key {:uuid, :binary_id, autogenerate: true}
      @timestamps_opts [inserted_at: :created_at]
    end
  end
end`
	schema := func(block string) string { return "use Ecto.Schema\nschema \"s\" do\n" + block + "\nend" }
	for body, want := range map[string]string{
		"def f, do: 1":                                                              "none",
		"defstruct [:a, b: 1]":                                                      "a b",
		"defstruct ~w(a b)a":                                                        "a b",
		"defexception [:message]":                                                   "__exception__ message",
		"defstruct [:a] ++ more()":                                                  "a ...",
		"defstruct [:a, unquote(b)]":                                                "a ...",
		"@k [:a]\ndefstruct @k ++ [b: 1]":                                           "a b",
		"@k [:a]\ndefstruct [:b | @k]":                                              "a b",
		"@k [:a]\nif x, do: @k [:b]\ndefstruct @k":                                  "...",
		"if x do\ndefstruct [:a]\nelse\ndefstruct [:b]\nend":                        "a ...",
		schema("field :a\ntimestamps()"):                                            "__meta__ a id inserted_at updated_at",
		schema("timestamps(updated_at: false)"):                                     "__meta__ id inserted_at",
		schema("belongs_to :u, U\nhas_many :vs, V"):                                 "__meta__ id u u_id vs",
		schema("belongs_to :u, U, foreign_key: :k"):                                 "__meta__ id k u",
		schema("belongs_to :u, U, define_field: false"):                             "__meta__ id u",
		schema("belongs_to :u, U, options()"):                                       "__meta__ id u ...",
		schema("field :a\nshared_fields()"):                                         "__meta__ a id ...",
		schema("for n <- @names, do: field(n)"):                                     "__meta__ id ...",
		"use Ecto.Schema\n@primary_key false\nembedded_schema do\nfield :a\nend":    "a",
		"use Ecto.Schema\n@primary_key key()\nembedded_schema do\nfield :a\nend":    "a ...",
		"use Base\nschema \"s\" do\ntimestamps()\nend":                              "__meta__ created_at updated_at uuid",
		"use Unseen\nschema \"s\" do\nfield :a\nend":                                "__meta__ a id ...",
		"use Base\n@primary_key {:own, :id, []}\nembedded_schema do\nfield :a\nend": "a own",
	} {
		if got := newWorkspace(t, "defmodule S do\n"+body+"\nend", base).keysOf("S"); got != want {
			t.Errorf("%s\n got %s\nwant %s", body, got, want)
		}
	}
}

const blog = `defmodule Post do
  use Ecto.Schema
  schema "posts" do
    field :title, :string, default: "new"
    field :extra, Custom
    belongs_to :author, User
    embeds_many :tags, Tag, primary_key: false do
      field :label
    end
    timestamps(type: :utc_datetime)
  end
end
defmodule User do
  use Ecto.Schema
  @type t :: %__MODULE__{name: String.t(), best: Post.t() | Ecto.Association.NotLoaded.t()}
  schema "users" do
    field :name
    has_one :best, Post
    has_many :posts, Post
  end
end
defmodule Node do
  @enforce_keys [:value]
  defstruct [:value, :next, size: 1]
  @type t :: t(integer)
  @type t(a) :: %__MODULE__{value: a, next: t(a) | nil, size: pos_integer}
end`

func TestFieldTypes(t *testing.T) {
	w := newWorkspace(t, blog)
	w.expect(
		"%Post<>.title", "binary or nil",
		"%Post<>.extra", "dynamic",
		"%Post<>.author_id", "integer or nil",
		"%Post<>.inserted_at", "dynamic(%DateTime<> or nil)",
		"%Post<>.tags", "dynamic(list(%Post.Tag<>) or nil)",
		"(%Post<>.author and %<name: term, ...>).name", "dynamic(String.t)",
		"User.t", "%User<>",
		"%Node<>.size", "integer",
		"%Node<>.value", "dynamic",
		"(Node.t.next and map).value", "integer",
	)
	if got := w.keysOf("Post.Tag"); got != "label" {
		t.Errorf("the inline embed has %s", got)
	}
	node := w.view().Struct(names.Module("Node"))
	if len(node.Enforced) != 1 || node.Enforced[0].String() != ":value" || len(node.Defaults) != 1 {
		t.Errorf("got %+v", node)
	}
}

func TestEveryKeyHasAnOrigin(t *testing.T) {
	w := newWorkspace(t, blog)
	want := map[string]string{
		"title": ":title", "author_id": ":author", "inserted_at": "timestamps(", "id": "schema ", "__meta__": "schema ",
	}
	for _, field := range w.view().Struct(names.Module("Post")).Type.Record().Fields() {
		s, n, ok := w.files[0].Locate(field.Origins.All()[0])
		if !ok || !strings.HasPrefix(blog[s.Start+n.Start():], want[field.Key.Name().String()]) {
			t.Errorf("%s is not located", field.Key)
		}
	}
}

func TestTypesDoNotDependOnOrder(t *testing.T) {
	fingerprints := func(order ...string) map[string]uint64 {
		found, view := map[string]uint64{}, newWorkspace(t, blog).view()
		for _, alias := range order {
			found[alias] = view.Struct(names.Module(alias)).Type.Fingerprint()
		}
		return found
	}
	other := fingerprints("Post.Tag", "User", "Node", "Post")
	for alias, fingerprint := range fingerprints("Post", "Node", "User", "Post.Tag") {
		if other[alias] != fingerprint {
			t.Errorf("%s differs", alias)
		}
	}
}

func TestImplFor(t *testing.T) {
	w := newWorkspace(t, `defmodule S do
  defstruct [:a]
  defimpl P do
  end
end
defimpl P, for: [Integer, Float] do
end
defimpl P, for: Any do
end`)
	for alias, want := range map[string]string{"P.S": "%S<>", "P.Integer": "dynamic(number)", "P.Any": "nothing", "S": "nothing"} {
		if got := show(w.view().ImplFor(w.module(alias))); got != want {
			t.Errorf("%s: got %s, want %s", alias, got, want)
		}
	}
}

func TestOwnModuleWinsOverPrelude(t *testing.T) {
	if got := newWorkspace(t, "", "defmodule Date do\ndefstruct [:mine]\nend").keysOf("Date"); got != "mine" {
		t.Errorf("got %s", got)
	}
}

func TestViewsShareTypes(t *testing.T) {
	w := newWorkspace(t, blog)
	found := make([]*types.Type, 8)
	var group sync.WaitGroup
	for i := range found {
		group.Go(func() {
			view := w.view()
			view.Struct(names.Module([]string{"User", "Node"}[i%2]))
			found[i] = view.Struct(names.Module("Post")).Type
		})
	}
	if group.Wait(); len(slices.Compact(found)) != 1 {
		t.Error("a struct was built twice")
	}
}
