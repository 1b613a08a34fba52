package server

import (
	"context"
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

// publisher knows which diagnostics the client has, and which may be out of date.
type publisher struct {
	// pulled says that the client asks for the diagnostics of open files. Those
	// of the others are always pushed.
	pulled bool
	// published holds the encoding of what was pushed, by path, unless it was empty.
	published map[string]string
	// recent holds the open documents, the last one edited first. The first
	// `checked` of them are up to date.
	recent  []*document
	checked int
	// settled says that the unopened files are up to date too.
	settled bool
}

func (p *publisher) invalidate() { p.checked, p.settled = 0, false }

func (p *publisher) touch(edited *document) {
	p.forget(edited)
	p.recent = slices.Insert(p.recent, 0, edited)
}

func (p *publisher) forget(closed *document) {
	p.recent = slices.DeleteFunc(p.recent, func(other *document) bool { return other == closed })
	p.invalidate()
}

// checkInBackground does one step of checking, and says whether there was any to do.
func (s *session) checkInBackground() bool {
	p := &s.publisher
	var step func(context.Context)
	switch {
	case s.index.moment.active, s.burst.active && p.checked > 0:
		return false
	case p.checked < len(p.recent):
		step = s.checkOpenDocument
	case len(s.leftovers.unpublished) > 0:
		step = s.publishLeftovers
	case !p.settled && !s.workspace.Scanning():
		step = s.checkStaleFiles
	default:
		return false
	}
	ctx, cancel := s.inbox.whileEmpty(s.ctx)
	defer cancel()
	if ctx.Err() == nil && s.contain("checking", func() { step(ctx) }) != nil {
		// The same step would fail again, so it waits for the next change.
		s.leftovers.unpublished = nil
		p.settled, p.checked = p.checked == len(p.recent), min(p.checked+1, len(p.recent))
	}
	return true
}

func (s *session) checkOpenDocument(ctx context.Context) {
	path := s.publisher.recent[s.publisher.checked].path
	defer s.index.pause()()
	if found, err := s.workspace.EarlyDiagnostics(ctx, path); err == nil {
		s.publish(path, found)
		s.publisher.checked++
	}
}

func (s *session) checkStaleFiles(ctx context.Context) {
	results, err := s.workspace.Recheck(ctx)
	if err != nil {
		return
	}
	for _, path := range slices.Sorted(maps.Keys(results)) {
		s.publish(path, results[path])
	}
	s.countChecked(len(results))
	if len(results) == 0 {
		s.publisher.settled = true
		s.renewTemplates()
		s.finishIndexing()
	}
}

// publish tells the client of a file's diagnostics, if they are news to it.
func (s *session) publish(path string, found []analysis.Diagnostic) {
	open := s.mapper.byPath[path]
	if open == nil {
		found = slices.DeleteFunc(found, func(d analysis.Diagnostic) bool { return d.Severity == analysis.Hint })
	}
	params := &protocol.PublishDiagnosticsParams{Diagnostics: append(s.convertDiagnostics(found), s.leftoversIn(path)...)}
	encoded := s.fingerprint(params.Diagnostics)
	switch {
	case open == nil:
		if encoded == s.publisher.published[path] {
			return
		}
	case s.publisher.pulled:
		if open.answered && encoded != open.diagnostics && s.refreshesDiagnostics() {
			open.answered = false
			s.call(protocol.MethodWorkspaceDiagnosticRefresh, nil, nil)
		}
		return
	case open.answered && encoded == open.diagnostics:
		return
	default:
		open.answered, open.diagnostics = true, encoded
		params.Version = protocol.NewOptional(open.version)
	}
	if s.publisher.published[path] = encoded; encoded == "" {
		delete(s.publisher.published, path)
	}
	params.URI = s.mapper.uri(path)
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
}

// withdraw clears what was pushed for a path.
func (s *session) withdraw(path string) {
	if s.publisher.published[path] != "" {
		delete(s.publisher.published, path)
		params := &protocol.PublishDiagnosticsParams{URI: s.mapper.uri(path), Diagnostics: []protocol.Diagnostic{}}
		s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
	}
}

func (s *session) fingerprint(diagnostics []protocol.Diagnostic) string {
	if len(diagnostics) == 0 {
		return ""
	}
	return string(s.encodeParams(diagnostics))
}

// prefersPulling says whether to let the client pull. One that cannot be told to
// pull again would miss what other files change, so it has them pushed if it can.
func (s *session) prefersPulling() bool {
	documents := s.client.TextDocument
	return documents.Diagnostic != nil && (s.refreshesDiagnostics() || documents.PublishDiagnostics == nil)
}

func (s *session) refreshesDiagnostics() bool {
	return enabled(orZero(s.client.Workspace.Diagnostics).RefreshSupport)
}

func (s *session) pullDiagnostics(ctx context.Context, params *protocol.DocumentDiagnosticParams) (*protocol.FullDocumentDiagnosticReport, error) {
	path := s.mapper.path(params.TextDocument.URI)
	diagnose := s.workspace.Diagnostics
	if s.refreshesDiagnostics() {
		diagnose = s.workspace.EarlyDiagnostics // the client can be told of what comes later
	}
	found, err := diagnose(ctx, path)
	if err != nil {
		return nil, err
	}
	items := append(s.convertDiagnostics(found), s.leftoversIn(path)...)
	if open := s.mapper.byPath[path]; open != nil && s.publisher.pulled {
		open.answered, open.diagnostics = true, s.fingerprint(items)
	}
	return &protocol.FullDocumentDiagnosticReport{Kind: string(protocol.DocumentDiagnosticReportKindFull), Items: items}, nil
}

var diagnosticSeverities = map[analysis.Severity]protocol.DiagnosticSeverity{
	analysis.Error:   protocol.DiagnosticSeverityError,
	analysis.Warning: protocol.DiagnosticSeverityWarning,
	analysis.Hint:    protocol.DiagnosticSeverityHint,
}

func (s *session) convertDiagnostics(found []analysis.Diagnostic) []protocol.Diagnostic {
	converted := make([]protocol.Diagnostic, len(found))
	for i := range found {
		converted[i] = s.convertDiagnostic(&found[i])
	}
	return converted
}

func (s *session) convertDiagnostic(found *analysis.Diagnostic) protocol.Diagnostic {
	diagnostic := protocol.Diagnostic{
		Range:    s.mapper.span(found.Location),
		Severity: diagnosticSeverities[found.Severity],
		Code:     protocol.String(found.Code),
		Source:   protocol.NewOptional(serverName),
		Message:  protocol.String(strings.Join(append([]string{found.Message}, found.Notes...), "\n")),
	}
	pushed, pulled := orZero(s.client.TextDocument.PublishDiagnostics), orZero(s.client.TextDocument.Diagnostic)
	if found.Code == "unreachable-clause" && slices.Contains(pushed.TagSupport.ValueSet, protocol.DiagnosticTagUnnecessary) {
		diagnostic.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	if !enabled(pushed.RelatedInformation) && !enabled(pulled.RelatedInformation) {
		return diagnostic
	}
	for _, related := range found.Related {
		if location, ok := s.mapper.location(related.Location); ok {
			information := protocol.DiagnosticRelatedInformation{Location: location, Message: related.Message}
			diagnostic.RelatedInformation = append(diagnostic.RelatedInformation, information)
		}
	}
	return diagnostic
}
