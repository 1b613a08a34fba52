package server

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"go.lsp.dev/uri"
)

// document is a file that the client has open.
type document struct {
	// uri is spelt as the client spelt it.
	uri     uri.URI
	path    string
	version int32
	dialect bool
	// answered says that the client has had diagnostics for this version.
	answered bool
	// diagnostics is the encoding of the last ones that it had.
	diagnostics string
}

// dialectLanguages are the language identifiers that editors give .exm files.
var dialectLanguages = []string{"exm", "mapls"}

// The protocol package's decoder mistakes a null range for an empty one, and a
// range out of bounds for none, so these messages have their own types.
type (
	syncParams struct {
		TextDocument struct {
			URI, LanguageID, Text string
			Version               float64
		}
		ContentChanges []contentChange
	}
	contentChange struct {
		Range *struct{ Start, End loosePosition }
		Text  string
	}
	loosePosition struct{ Line, Character float64 }
)

func (p *syncParams) address() (uri.URI, error) {
	if p.TextDocument.URI == "" {
		return "", errors.New("the document has no URI")
	}
	return uri.Parse(p.TextDocument.URI)
}

func (s *session) didOpen(params *syncParams) error {
	address, err := params.address()
	if err != nil {
		return err
	}
	if again := s.mapper.byURI[address]; again != nil {
		s.closeDocument(address, again)
	}
	item := params.TextDocument
	opened := &document{uri: uri.URI(item.URI), path: s.mapper.path(address), version: int32(item.Version)}
	if s.mapper.byPath[opened.path] != nil {
		opened.path = string(address) // a second name of an open file is a buffer of its own
	}
	opened.dialect = strings.EqualFold(path.Ext(address.Path()), ".exm") || slices.Contains(dialectLanguages, item.LanguageID)
	if s.publisher.pulled || s.mapper.uri(opened.path) != address {
		s.withdraw(opened.path)
	}
	s.mapper.byURI[address], s.mapper.byPath[opened.path] = opened, opened
	s.workspace.Open(opened.path, item.Text, opened.dialect)
	s.publisher.touch(opened)
	return nil
}

func (s *session) didChange(params *syncParams) error {
	_, changed, err := s.openDocument(params)
	if err != nil {
		return err
	}
	for _, change := range params.ContentChanges {
		s.applyChange(changed.path, change)
	}
	changed.version, changed.answered = int32(params.TextDocument.Version), false
	s.publisher.touch(changed)
	return nil
}

func (s *session) applyChange(path string, change contentChange) {
	if change.Range == nil {
		s.workspace.Edit(path, 0, len(s.workspace.Lines(path).Text()), change.Text)
		return
	}
	offset := func(at loosePosition) int {
		const far = 1 << 30
		return s.mapper.offsetAt(path, int(min(max(at.Line, -1), far)), int(min(max(at.Character, 0), far)))
	}
	start, end := offset(change.Range.Start), offset(change.Range.End)
	start, end = min(start, end), max(start, end)
	if s.burst.isKey(s.workspace.Lines(path).Text()[start:end], change.Text) {
		s.workspace.Type(path, start, end, change.Text)
		s.burst.start(typingPause, s.inbox)
	} else {
		s.workspace.Edit(path, start, end, change.Text)
	}
}

func (s *session) didClose(params *syncParams) error {
	address, closed, err := s.openDocument(params)
	if err == nil {
		s.closeDocument(address, closed)
	}
	return err
}

func (s *session) closeDocument(address uri.URI, closed *document) {
	// What stays published is replaced once the file has been read from disk.
	if path, isFile := filePath(address); !isFile || path != closed.path {
		s.withdraw(closed.path)
	}
	delete(s.mapper.byURI, address)
	delete(s.mapper.byPath, closed.path)
	s.workspace.Close(closed.path)
	s.publisher.forget(closed)
}

func (s *session) openDocument(params *syncParams) (uri.URI, *document, error) {
	address, err := params.address()
	if err != nil {
		return "", nil, err
	}
	if s.mapper.byURI[address] == nil {
		return "", nil, fmt.Errorf("%s is not open", address)
	}
	return address, s.mapper.byURI[address], nil
}
