package server

import (
	"context"
	"fmt"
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
	if len(renaming.Edits) > 0 {
		name, _ := s.workspace.PrepareRename(ctx, path, offset) // it cannot refuse what was just renamed
		if name != nil {
			s.setLeftovers(s.textOf(path)[name.Start:name.End], strings.Trim(params.NewName, `:" `), renaming.Leftovers)
		}
	}
	// Some editors show only the last message, so there is one.
	if message := strings.TrimSpace(describeLeftovers(len(renaming.Edits), renaming.Leftovers) + " " + renaming.Note); message != "" {
		s.showMessage(protocol.MessageTypeWarning, message)
	}
	return s.workspaceEdit(renaming.Edits), nil
}

// describeLeftovers is empty if there are none.
func describeLeftovers(renamed int, left []analysis.Leftover) string {
	if len(left) == 0 {
		return ""
	}
	return fmt.Sprintf("mapls renamed %s, and left %s of the same name alone: see the list of diagnostics.", uses(renamed), uses(len(left)))
}

func uses(count int) string {
	if count == 1 {
		return "1 use"
	}
	return fmt.Sprintf("%d uses", count)
}
