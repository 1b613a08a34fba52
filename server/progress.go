package server

import (
	"fmt"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// progress is one progress bar. It shows only once the client has accepted its token.
type progress struct {
	token        protocol.String
	shown, ended bool
	percent      int
}

func (s *session) beginProgress() *progress {
	bar := &progress{token: protocol.String(fmt.Sprint("mapls/indexing/", s.calls.lastID))}
	if !enabled(s.client.Window.WorkDoneProgress) {
		return bar
	}
	params := &protocol.WorkDoneProgressCreateParams{Token: bar.token}
	s.call(protocol.MethodWindowWorkDoneProgressCreate, params, func(response *jsonrpc2.Response) {
		bar.shown = response.Err() == nil
		s.sendProgress(bar, &protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Indexing", Percentage: new(uint32(0))})
		if bar.ended {
			s.endProgress(bar)
		}
	})
	return bar
}

func (s *session) reportProgress(bar *progress, message string, percent int) {
	if percent > bar.percent {
		bar.percent = percent
		s.sendProgress(bar, &protocol.WorkDoneProgressReport{Kind: "report", Message: &message, Percentage: new(uint32(percent))})
	}
}

func (s *session) endProgress(bar *progress) {
	bar.ended = true
	s.sendProgress(bar, &protocol.WorkDoneProgressEnd{Kind: "end"})
}

func (s *session) sendProgress(bar *progress, value any) {
	if bar.shown {
		s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: bar.token, Value: s.encodeParams(value)})
	}
}
