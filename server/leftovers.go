package server

import (
	"context"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

// The uses that a rename leaves alone are published as diagnostics, since that is the one
// list that every editor lets the user walk. One goes when its line changes, and all go at
// the next rename or when they are dismissed.

const (
	leftoverCode     = "rename-leftover"
	dismissLeftovers = "mapls.dismissLeftovers"
)

// leftovers are those of the latest rename.
type leftovers struct {
	oldName, newName string
	byPath           map[string][]leftover
	// unpublished are the paths whose leftovers the client has not been told of.
	unpublished []string
}

// leftover is found again by the text of its line, so that edits above it do not lose it.
type leftover struct {
	line         int
	text, reason string
}

// masked returns a line so that it is the same before the rename's own edits and after.
func (l *leftovers) masked(line string) string {
	longer, shorter := l.oldName, l.newName
	if len(longer) < len(shorter) {
		longer, shorter = shorter, longer
	}
	return strings.NewReplacer(longer, "\x00", shorter, "\x00").Replace(strings.TrimSpace(line))
}

// setLeftovers replaces the list.
func (s *session) setLeftovers(oldName, newName string, uses []analysis.Leftover) {
	earlier := s.leftovers
	l := leftovers{oldName: oldName, newName: newName, byPath: map[string][]leftover{}}
	texts := map[string][]string{}
	for _, use := range uses {
		if texts[use.Path] == nil {
			texts[use.Path] = strings.Split(s.textOf(use.Path), "\n")
		}
		listed := func(other leftover) bool { return other.line == use.Line }
		if lines := texts[use.Path]; use.Line < len(lines) && !slices.ContainsFunc(l.byPath[use.Path], listed) {
			l.byPath[use.Path] = append(l.byPath[use.Path], leftover{use.Line, l.masked(lines[use.Line]), use.Reason})
		}
	}
	l.unpublished = slices.Concat(earlier.unpublished, slices.Sorted(maps.Keys(earlier.byPath)), slices.Sorted(maps.Keys(l.byPath)))
	s.leftovers = l
}

// textOf turns to the disk for a template that the workspace does not read.
func (s *session) textOf(path string) string {
	if lines := s.workspace.Lines(path); lines != nil {
		return lines.Text()
	}
	text, _ := os.ReadFile(path) // a file that has gone has no leftovers
	return string(text)
}

// publishLeftovers tells the client of one more file.
func (s *session) publishLeftovers(ctx context.Context) {
	path := s.leftovers.unpublished[0]
	if found, err := s.workspace.EarlyDiagnostics(ctx, path); err == nil {
		s.leftovers.unpublished = s.leftovers.unpublished[1:]
		s.publish(path, found)
	}
}

// renewTemplates drops the leftovers that the user has dealt with in files that no check covers.
func (s *session) renewTemplates() {
	for _, path := range slices.Sorted(maps.Keys(s.leftovers.byPath)) {
		if s.workspace.Lines(path) == nil {
			s.publish(path, nil)
		}
	}
}

// leftoversIn returns those that a file still has.
func (s *session) leftoversIn(path string) (found []protocol.Diagnostic) {
	l := &s.leftovers
	if len(l.byPath[path]) == 0 {
		return nil
	}
	text := s.textOf(path)
	lines, index, taken := strings.Split(text, "\n"), analysis.NewLines(text), map[int]bool{}
	word := regexp.MustCompile(`(?:^|\W)(` + regexp.QuoteMeta(l.oldName) + `)(?:$|[^\w?!])`)
	for _, use := range l.byPath[path] {
		at := nearest(len(lines), use.line, func(i int) bool { return !taken[i] && word.MatchString(lines[i]) && l.masked(lines[i]) == use.text })
		if at < 0 {
			continue
		}
		taken[at] = true
		start := index.Offset(at, 0, analysis.Bytes) + word.FindStringSubmatchIndex(lines[at])[2]
		found = append(found, protocol.Diagnostic{
			Range:    protocol.Range{Start: s.mapper.positionIn(index, start), End: s.mapper.positionIn(index, start+len(l.oldName))},
			Severity: protocol.DiagnosticSeverityInformation, Code: protocol.String(leftoverCode), Source: protocol.NewOptional(serverName),
			Message: protocol.String(fmt.Sprintf("should this %s be %s too? The rename left alone the uses %s", l.oldName, l.newName, use.reason)),
		})
	}
	return found
}

// nearest returns the index below count that is closest to another and passes a test, or -1.
func nearest(count, to int, test func(int) bool) int {
	for distance := 0; to-distance >= 0 || to+distance < count; distance++ {
		for _, i := range [...]int{to - distance, to + distance} {
			if i >= 0 && i < count && test(i) {
				return i
			}
		}
	}
	return -1
}

// dismissal is the action that is offered on a leftover, or nil.
func (s *session) dismissal(params *protocol.CodeActionParams) *protocol.CodeAction {
	for _, use := range s.leftoversIn(s.mapper.path(params.TextDocument.URI)) {
		if line := use.Range.Start.Line; params.Range.Start.Line <= line && line <= params.Range.End.Line {
			const title = "Dismiss the leftovers of the rename"
			return &protocol.CodeAction{Title: title, Kind: new(protocol.CodeActionKindQuickFix), Command: protocol.Command{Title: title, Command: dismissLeftovers}}
		}
	}
	return nil
}

func (s *session) executeCommand(_ context.Context, params *protocol.ExecuteCommandParams) (*struct{}, error) {
	if params.Command != dismissLeftovers {
		return nil, fmt.Errorf("mapls has no command %s", params.Command)
	}
	s.setLeftovers("", "", nil)
	return &struct{}{}, nil
}
