package snippets

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"os"
	"path"
	"strings"

	"go.lsp.dev/jsonrpc2"
)

// The stand-in's environment.
const (
	// recordVariable names the file that gets a line `METHOD FILE` for each message.
	recordVariable = "STAND_IN_RECORD"
	// lackingVariable lists the capabilities that it does not announce.
	lackingVariable = "STAND_IN_LACKS"
)

type object = map[string]any

// standInCapabilities has every feature that mapls could take from another server.
func standInCapabilities() object {
	capabilities := object{
		"textDocumentSync":      object{"openClose": true, "change": 1},
		"completionProvider":    object{},
		"signatureHelpProvider": object{"triggerCharacters": []string{"("}},
		"renameProvider":        object{"prepareProvider": true},
	}
	const plain = "hover definition typeDefinition references documentHighlight documentSymbol workspaceSymbol codeAction inlayHint documentFormatting"
	for feature := range strings.FieldsSeq(plain) {
		capabilities[feature+"Provider"] = true
	}
	for name := range strings.FieldsSeq(os.Getenv(lackingVariable)) {
		delete(capabilities, name)
	}
	return capabilities
}

// serveAsStandIn is a language server that records what it gets, and knows nothing.
func serveAsStandIn() {
	record, err := os.OpenFile(os.Getenv(recordVariable), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	stream := jsonrpc2.NewHeaderStream(struct {
		io.Reader
		io.WriteCloser
	}{os.Stdin, os.Stdout})
	for {
		message, _, err := stream.Read(ctx)
		request, isRequest := message.(jsonrpc2.RequestMessage)
		if err != nil || !isRequest || request.Method() == "exit" {
			return
		}
		var params struct{ TextDocument struct{ URI string } }
		_ = json.Unmarshal(request.Params(), &params) // some messages are about no document
		fmt.Fprintln(record, request.Method(), path.Base(params.TextDocument.URI))
		if call, isCall := message.(*jsonrpc2.Call); isCall {
			result, _ := json.Marshal(object{"initialize": object{"capabilities": standInCapabilities()}}[call.Method()])
			if _, err := stream.Write(ctx, jsonrpc2.NewResponse(call.ID(), result, nil)); err != nil {
				return
			}
		}
	}
}
