package server

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"mapls/analysis"
)

// prepareRename gives null where mapls has nothing to rename, so that the
// editor goes on to the usual Elixir server.
func (s *session) prepareRename(ctx context.Context, params *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	name, err := s.workspace.PrepareRename(ctx, path, offset)
	if name == nil {
		return nil, err
	}
	text := s.workspace.Lines(path).Text()[name.Start:name.End]
	return &protocol.PrepareRenamePlaceholder{Range: s.mapper.span(*name), Placeholder: text}, nil
}

// rename makes only the edits that are certain. It does not offer the others
// for confirmation, because some clients confirm all edits or none.
func (s *session) rename(ctx context.Context, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	path, offset := s.mapper.cursor(&params.TextDocumentPositionParams)
	renaming, err := s.workspace.Rename(ctx, path, offset, params.NewName)
	if renaming == nil {
		return nil, err
	}
	if left := renaming.Leftovers; len(left) > 0 {
		list := "The rename left these uses alone:"
		for _, use := range left {
			list += fmt.Sprintf("\n%s:%d: %s", use.Path, use.Line+1, use.Reason)
		}
		s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: protocol.MessageTypeWarning, Message: list})
		s.showMessage(protocol.MessageTypeWarning, describeLeftovers(len(renaming.Edits), left))
	}
	return s.workspaceEdit(renaming.Edits), nil
}

// placesShown is how many places the message names for each reason.
const placesShown = 3

// describeLeftovers counts the leftovers by reason. Those with one reason are adjacent.
func describeLeftovers(renamed int, left []analysis.Leftover) string {
	var groups []string
	total, ending := len(left), "."
	for len(left) > 0 {
		count := slices.IndexFunc(left, func(use analysis.Leftover) bool { return use.Reason != left[0].Reason })
		if count < 0 {
			count = len(left)
		}
		var places []string
		for _, use := range left[:min(count, placesShown)] {
			places = append(places, fmt.Sprintf("%s:%d", filepath.Base(use.Path), use.Line+1))
		}
		if count > placesShown {
			places, ending = append(places, "…"), ". The server's log lists them all."
		}
		groups = append(groups, fmt.Sprintf("%d %s (%s)", count, left[0].Reason, strings.Join(places, ", ")))
		left = left[count:]
	}
	return fmt.Sprintf("mapls renamed %s, and left %s of the same name alone: %s%s", uses(renamed), uses(total), strings.Join(groups, "; "), ending)
}

func uses(count int) string {
	if count == 1 {
		return "1 use"
	}
	return fmt.Sprintf("%d uses", count)
}
