package server

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
)

func TestOnlyTheMalformedMembersOfInitializeAreSkipped(t *testing.T) {
	for _, c := range []struct{ given, sound, skipped string }{
		{`{"capabilities": {"window": {"workDoneProgress": true}, "later": []}}`, `{"capabilities": {"window": {"workDoneProgress": true}}}`, ""},
		{`{"capabilities": [ ], "processId": 7}`, `{"processId": 7}`, "capabilities"},
		{
			`{"capabilities": {"window": [], "workspace": {"configuration": true, "symbol": [], "applyEdit": "yes"}}}`,
			`{"capabilities": {"workspace": {"configuration": true}}}`,
			"capabilities.window capabilities.workspace.applyEdit capabilities.workspace.symbol",
		},
		{
			`{"capabilities": {"textDocument": {"completion": {"completionItem": {"tagSupport": {"valueSet": [1, "x", -1]}, "snippetSupport": true}}}}}`,
			`{"capabilities": {"textDocument": {"completion": {"completionItem": {"tagSupport": {"valueSet": [1]}, "snippetSupport": true}}}}}`,
			"capabilities.textDocument.completion.completionItem.tagSupport.valueSet[1] capabilities.textDocument.completion.completionItem.tagSupport.valueSet[2]",
		},
		{
			`{"capabilities": {"textDocument": {"semanticTokens": {"requests": {"full": [], "range": true}, "tokenTypes": ["type"], "formats": {}}}}}`,
			`{"capabilities": {"textDocument": {"semanticTokens": {"requests": {"range": true}, "tokenTypes": ["type"]}}}}`,
			"capabilities.textDocument.semanticTokens.formats capabilities.textDocument.semanticTokens.requests.full",
		},
		{
			`{"clientInfo": {"name": "e", "version": 30}, "trace": false, "workspaceFolders": {}, "initializationOptions": {"strict":true}}`,
			`{"clientInfo": {"name": "e"}, "initializationOptions": {"strict":true}}`,
			"clientInfo.version trace workspaceFolders",
		},
	} {
		var want protocol.InitializeParams
		if err := protocol.Unmarshal([]byte(c.sound), &want); err != nil {
			t.Fatal(err)
		}
		got, skipped, err := decodeInitializeParams([]byte(c.given))
		if err != nil || !reflect.DeepEqual(got, &want) || !slices.Equal(skipped, strings.Fields(c.skipped)) {
			t.Errorf("%s\ngot %+v, skipped %q, %v", c.given, got, skipped, err)
		}
	}
}

func TestTheServerKeepsTheSoundCapabilities(t *testing.T) {
	with := setup{
		files:        files{"a.exm": "m = %{a: 1}\nm.b\n"},
		capabilities: capable(object{"window": []any{}, "textDocument.hover.dynamicRegistration": 0, "general.positionEncodings": []any{8, "utf-8"}}),
	}
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, with)
		e.initialize(with, object{"workspaceFolders": []any{object{"uri": 1, "name": "a"}}})
		e.settle()
		if got := e.problems(); len(got) != 1 {
			t.Errorf("the root folder gives %q", got)
		}
		if got := e.hover(e.at("a.exm", 0)); !e.utf8 || !strings.HasPrefix(got, "```elixir") {
			t.Errorf("UTF-8 is %v, and the hover is %q", e.utf8, got)
		}
	})
}

func TestSkippedMembersAreLogged(t *testing.T) {
	core, logs := observer.New(zap.WarnLevel)
	input := frame(`{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {"window": []}, "locale": 1}}`) +
		frame(`{"jsonrpc": "2.0", "id": 2, "method": "shutdown"}`) + frame(`{"jsonrpc": "2.0", "method": "exit"}`)
	if err := Serve(t.Context(), strings.NewReader(input), new(strings.Builder), Options{Logger: zap.New(core)}); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, entry := range logs.FilterFieldKey("member").All() {
		got = append(got, fmt.Sprint(entry.ContextMap()["member"]))
	}
	if want := []string{"capabilities.window", "locale"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAMalformedRequiredMemberIsNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := newEditor(t, setup{})
		for params, want := range map[string]string{
			`{"capabilities": [1], "trace": 1}`: "capabilities must be an object, not [1]",
			`{"processId": "12"}`:               `processId must be an integer or null, not "12"`,
			`{"rootUri": []}`:                   "rootUri must be a URI or null, not []",
			`[]`:                                "must be an object",
		} {
			err := e.try(protocol.MethodInitialize, json.RawMessage(params), nil)
			if expectCode(t, err, jsonrpc2.InvalidParams); !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%s: got %v, want %q", params, err, want)
			}
		}
		e.initialize(setup{}, nil) // a refusal leaves the server waiting
	})
}
