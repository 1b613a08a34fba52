package server

import (
	"encoding/json"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
)

func needElixir(t *testing.T) {
	if !hasElixir() {
		t.Skip("elixir is not on the path")
	}
}

func TestFormattingFollowsTheProject(t *testing.T) {
	needElixir(t)
	inEditor(t, setup{files: files{
		"my app/mix.exs":            "defmodule P do\n use Mix.Project\n def project, do: [app: :p, version: \"0.1.0\"]\nend\n",
		"my app/.formatter.exs":     `[subdirectories: ["lib"]]`,
		"my app/lib/.formatter.exs": `[inputs: ["*.exm"], line_length: 24, locals_without_parens: [log: 1]]`,
		"my app/lib/a.exm":          "# é\ntype t=%<name: binary,id: 1>\nlog  \"é\"\n:end\n",
	}}, func(t *testing.T, e *editor) {
		const name = "my app/lib/a.exm"
		e.open(name)
		var edits []protocol.TextEdit
		e.call(protocol.MethodTextDocumentFormatting, e.document(name), &edits)
		if len(edits) != 1 || e.spanned(name, edits[0].Range) != "type t=%<name: binary,id: 1>\nlog  \"é\"\n" ||
			edits[0].NewText != "type t = %<\n  name: binary,\n  id: 1\n>\nlog \"é\"\n" {
			t.Errorf("got %+v", edits)
		}

		pending := e.start(protocol.MethodTextDocumentFormatting, e.document(name))
		e.replace(name, ":end", ":changed")
		if err := pending.await(&edits); codeOf(err) != protocol.CodeContentModified {
			t.Errorf("after an edit, got %v", err)
		}
	})
}

func TestFormattingNamesTheCauseOfAFailure(t *testing.T) {
	needElixir(t)
	inEditor(t, setup{files: files{".formatter.exs": "raise \"bad options\"", "a.exm": "x=1\n", "b.exm": "\nx = (\n", "c.ex": "x=1\n"}},
		func(t *testing.T, e *editor) {
			var edits []protocol.TextEdit
			try := func(name string) error {
				e.open(name)
				return e.try(protocol.MethodTextDocumentFormatting, e.document(name), &edits)
			}
			for name, want := range map[string]string{"a.exm": "bad options", "b.exm": "syntax error at line 2"} {
				if err := try(name); err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("%s: got %v", name, err)
				}
			}
			if err := try("c.ex"); err != nil || edits != nil {
				t.Errorf("plain Elixir got %v, %v", edits, err)
			}
		})
}

func TestFormattingIsOfferedForTheDialectIfElixirIsThere(t *testing.T) {
	needElixir(t)
	offers := func(dynamic bool) (static, registered bool) {
		inEditor(t, setup{capabilities: capable(object{"textDocument.formatting.dynamicRegistration": dynamic})}, func(_ *testing.T, e *editor) {
			heard, _ := json.Marshal(e.take(protocol.MethodClientRegisterCapability))
			static, registered = e.announced.Capabilities.DocumentFormattingProvider != nil, strings.Contains(string(heard), `"pattern":"**/*.exm"`)
		})
		return static, registered
	}
	for _, path := range []string{"as it is", ""} {
		if path == "" {
			t.Setenv("PATH", path)
		}
		for _, dynamic := range []bool{false, true} {
			if static, registered := offers(dynamic); static != (path != "" && !dynamic) || registered != (path != "" && dynamic) {
				t.Errorf("PATH %q, dynamic %v: static %v, registered %v", path, dynamic, static, registered)
			}
		}
	}
}
