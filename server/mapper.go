package server

import (
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"mapls/analysis"
)

// mapper owns all conversion between the protocol's URIs and positions and the
// analysis's paths and byte offsets, for open and unopened files alike.
type mapper struct {
	workspace *analysis.Workspace
	unit      analysis.Unit
	byURI     map[uri.URI]*document // by canonical URI
	byPath    map[string]*document
}

func newMapper(workspace *analysis.Workspace) *mapper {
	return &mapper{workspace: workspace, unit: analysis.UTF16, byURI: map[uri.URI]*document{}, byPath: map[string]*document{}}
}

// negotiate takes UTF-8 if the client offers it. Every client knows UTF-16.
func (m *mapper) negotiate(offered []protocol.PositionEncodingKind) {
	if slices.Contains(offered, protocol.PositionEncodingKindUTF8) {
		m.unit = analysis.Bytes
	}
}

func (m *mapper) encoding() protocol.PositionEncodingKind {
	if m.unit == analysis.Bytes {
		return protocol.PositionEncodingKindUTF8
	}
	return protocol.PositionEncodingKindUTF16
}

// path returns the workspace's name for a document.
func (m *mapper) path(address uri.URI) string {
	if open := m.byURI[address]; open != nil {
		return open.path
	}
	if path, ok := filePath(address); ok {
		return m.workspace.Resolve(path)
	}
	return strings.Clone(string(address))
}

// uri returns the client's name for a path.
func (m *mapper) uri(path string) uri.URI {
	if open := m.byPath[path]; open != nil {
		return open.uri
	}
	if !filepath.IsAbs(path) {
		return uri.URI(path)
	}
	return uri.File(path)
}

// offset converts a position, which it clamps to the text. It gives 0 in an unknown file.
func (m *mapper) offset(path string, position protocol.Position) int {
	return m.offsetAt(path, int(position.Line), int(position.Character))
}

func (m *mapper) offsetAt(path string, line, column int) int {
	if lines := m.workspace.Lines(path); lines != nil {
		return lines.Offset(line, column, m.unit)
	}
	return 0
}

// position converts an offset. It gives the first position in an unknown file.
func (m *mapper) position(path string, offset int) protocol.Position {
	if lines := m.workspace.Lines(path); lines != nil {
		return m.positionIn(lines, offset)
	}
	return protocol.Position{}
}

func (m *mapper) positionIn(lines *analysis.Lines, offset int) protocol.Position {
	line, column := lines.Position(offset, m.unit)
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func (m *mapper) span(at analysis.Location) protocol.Range {
	return protocol.Range{Start: m.position(at.Path, at.Start), End: m.position(at.Path, max(at.Start, at.End))}
}

// location fails for a place that has no document, such as one in the prelude.
func (m *mapper) location(at analysis.Location) (protocol.Location, bool) {
	if m.workspace.Lines(at.Path) == nil {
		return protocol.Location{}, false
	}
	return protocol.Location{URI: m.uri(at.Path), Range: m.span(at)}, true
}

// filePath returns the path of a file URI. FsPath alone accepts any scheme, and
// on Unix takes /a:b for a drive.
func filePath(address uri.URI) (string, bool) {
	if !address.IsFile() {
		return "", false
	}
	path := address.Path()
	if runtime.GOOS == "windows" {
		path = address.FsPath()
	}
	return strings.Clone(filepath.Clean(path)), filepath.IsAbs(path)
}
