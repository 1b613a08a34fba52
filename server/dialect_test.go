package server

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

var billingFiles = files{
	"mix.exs": "",
	"lib/billing.exm": `defmodule Shop.Billing do
  @moduledoc """
  Sends invoices.

  One for each order.
  """
  defmodule Invoice do
    defstruct [:total, :due]
  end

  @typedoc "An amount in \"cents\"."
  type money = integer

  @doc ~S"""
  Adds the tax.

      taxed(100) # \n stays
  """
  @doc since: "1.0"
  def taxed :: (money -> money)
  def taxed(net), do: net * 2

  def bare(x), do: x
  defp secret, do: 1

  @doc "Logs a step."
  defmacro step(name), do: name
end
`,
	"lib/plain.ex":       "defmodule Shop.Plain do\n  @doc \"Seen by the usual server.\"\n  def id(x), do: x\nend\n",
	"deps/money/mix.exs": "",
	"deps/money/lib/money.ex": `defmodule Money do
  @moduledoc """
      defmodule MoneyExample do
  """
  @doc "Makes an amount."
  def new(cents), do: cents
  @doc false
  def internal, do: 1
  defmodule Rate do
  end
end
`,
	"deps/money/lib/hidden.ex": "defmodule Money.Hidden do\n  @moduledoc false\nend\n",
}

func inCaller(body string) string {
	return "defmodule Caller do\n  alias Shop.Billing, as: Till\n  import Shop.Billing, only: [taxed: 1]\n\n  def run(x) do\n    " + body + "\n  end\nend\n"
}

func TestCompletionOfModulesAndFunctions(t *testing.T) {
	for _, c := range []struct{ name, typed, has, lacks string }{
		{"a.exm", "S‸", "Shop String Till Money Caller", "MoneyExample Billing x"},
		{"a.exm", "Shop.‸", "Billing Plain", "Shop Invoice"},
		{"a.exm", "alias Shop.{Plain, B‸}", "Billing", "Shop"},
		{"a.exm", "%Till.In‸", "Invoice", ""},
		{"a.exm", "Till.‸", "taxed/1 bare/1 step/1 Invoice", "secret/0"},
		{"a.exm", "alias Shop.Plain\n    Plain.‸", "id/1", ""},
		{"a.exm", "Money.‸", "new/1 Rate", "internal/0 Hidden"},
		{"a.exm", "Enum.‸", "map/2", ""},
		{"a.exm", ":math.‸", "sqrt/1", ""},
		{"a.exm", "ta‸", "taxed/1 x run/1 is_map/1 extend/3", "bare/1 Shop +/2"},
		{"a.ex", "S‸", "Shop Till", "String Money Caller"},
		{"a.ex", "Shop.‸", "Billing", "Plain"},
		{"a.ex", "Till.‸", "taxed/1 bare/1 Invoice", "secret/0"},
		{"a.ex", "ta‸", "taxed/1", "x run/1 is_map/1"},
		{"a.ex", "Shop.Plain.‸", "", "id/1"},
		{"a.ex", "Enum.‸", "", "map/2"},
	} {
		t.Run(c.name+" "+c.typed, func(t *testing.T) {
			typing(t, setup{files: billingFiles}, "lib/"+c.name, inCaller(c.typed), func(t *testing.T, e *editor, offset int) {
				got := strings.Fields(labels(e.complete("lib/"+c.name, offset), 0))
				for label := range strings.FieldsSeq(c.has + " " + c.lacks) {
					if want := slices.Contains(strings.Fields(c.has), label); slices.Contains(got, label) != want {
						t.Errorf("%s should be offered: %t; got %v", label, want, got)
					}
				}
			})
		})
	}
}

func TestCompletionHasTheFirstParagraphOfADoc(t *testing.T) {
	for typed, want := range map[string]string{"Till.‸": "Adds the tax.", "Shop.‸": "Sends invoices.", "Money.‸": "Makes an amount."} {
		typing(t, setup{files: billingFiles}, "lib/a.exm", inCaller(typed), func(t *testing.T, e *editor, offset int) {
			if !slices.ContainsFunc(e.complete("lib/a.exm", offset), func(item protocol.CompletionItem) bool {
				doc, ok := item.Documentation.(*protocol.MarkupContent)
				return ok && doc.Value == want
			}) {
				t.Errorf("no item after %s says %q", typed, want)
			}
		})
	}
}

// An empty ending means that there is no hover.
func expectHoverEnding(t *testing.T, name, typed, ending string) {
	t.Run(name+" "+typed, func(t *testing.T) {
		typing(t, setup{files: billingFiles}, "lib/"+name, inCaller(typed), func(t *testing.T, e *editor, offset int) {
			if got := e.hover(e.at("lib/"+name, offset)); !strings.HasSuffix(got, ending) || ending == "" && got != "" {
				t.Errorf("got %q, want it to end in %q", got, ending)
			}
		})
	})
}

func TestHoverShowsDocs(t *testing.T) {
	for _, name := range []string{"a.exm", "a.ex"} {
		expectHoverEnding(t, name, "Till.‸taxed(1)", "Adds the tax.\n\n    taxed(100) # \\n stays")
		expectHoverEnding(t, name, "‸taxed(1)", "stays")
		expectHoverEnding(t, name, "Till.‸step(1)", "step(name)\n```\n\nLogs a step.")
		expectHoverEnding(t, name, "‸Till.bare(1)", "Shop.Billing\n```\n\nSends invoices.\n\nOne for each order.")
		expectHoverEnding(t, name, "‸Till.Invoice", "A struct with due, total.")
		expectHoverEnding(t, name, "%‸Till.Invoice{}", "%Shop.Billing.Invoice<due: dynamic, total: dynamic>\n```")
		expectHoverEnding(t, name, "Till.‸bare(1)", "Parameters: x.")
		expectHoverEnding(t, name, "1\n  end\n  @type t :: Till.‸money()\n  def other do\n1", `An amount in "cents".`)
	}
	expectHoverEnding(t, "a.exm", "Shop.Plain.‸id(1)", "Seen by the usual server.")
	expectHoverEnding(t, "a.ex", "Shop.Plain.‸id(1)", "")
	expectHoverEnding(t, "a.ex", "‸Shop.Plain.id(1)", "")
}

func TestTheInstalledElixirDocumentsItsModules(t *testing.T) {
	if _, err := exec.LookPath("elixir"); err != nil {
		t.Skip("needs Elixir")
	}
	for typed, want := range map[string]string{"Agent.‸stop(x)": "stops the agent", "Enum.‸map([], x)": "invoking", "‸Agent.stop(x)": "state"} {
		typing(t, setup{}, "a.exm", inCaller(typed), func(t *testing.T, e *editor, offset int) {
			if got := e.hover(e.at("a.exm", offset)); !strings.Contains(got, want) {
				t.Errorf("%s: got %q, want %q in it", typed, got, want)
			}
		})
	}
	typing(t, setup{}, "a.exm", inCaller("Path.‸"), func(t *testing.T, e *editor, offset int) {
		if got := labels(e.complete("a.exm", offset), 0); !strings.Contains(got, "extname/1") {
			t.Errorf("got %q", got)
		}
	})
}

func TestDefinitionFromElixirIntoTheDialect(t *testing.T) {
	for typed, want := range map[string]string{
		"Till.‸taxed(1)": "taxed", "‸taxed(1)": "taxed", "&Till.‸bare/1": "bare", "‸Till.bare(1)": "Shop.Billing",
		"alias Shop.{Plain, ‸Billing}": "Shop.Billing", "Shop.Plain.‸id(1)": "", "‸Shop.Plain.id(1)": "", "‸x": "",
	} {
		typing(t, setup{files: billingFiles}, "lib/a.ex", inCaller(typed), func(t *testing.T, e *editor, offset int) {
			var found []protocol.Location
			e.call(protocol.MethodTextDocumentDefinition, e.at("lib/a.ex", offset), &found)
			got := ""
			for _, at := range found {
				got += e.spanned(e.name(at.URI), at.Range)
			}
			if got != want {
				t.Errorf("%s: got %q, want %q", typed, got, want)
			}
		})
	}
}
