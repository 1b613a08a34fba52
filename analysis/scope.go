package analysis

import (
	"context"
	"fmt"
	"os"

	"mapls/analysis/internal/engine"
	"mapls/analysis/internal/project"
)

// Scope is one file on disk, with the rest of its Mix project in view.
type Scope struct {
	engine *engine.Engine
	path   string
}

// LoadScope reads a file. With an empty path, only the standard types are in scope.
func LoadScope(ctx context.Context, path string) (*Scope, error) {
	if path == "" {
		return &Scope{engine: engine.New(nil)}, nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: expected a file, but this is a folder", path)
	}
	plan, err := project.Plan([]string{path})
	if err != nil {
		return nil, err
	}
	checker, files, err := loadBatch(ctx, project.Loader{}, plan.Batches[0])
	if err != nil {
		return nil, err
	}
	if files[0].Unread {
		return nil, fmt.Errorf("%s: %s", path, files[0].Problem.Message)
	}
	return &Scope{engine: checker, path: files[0].Path}, nil
}

// Ask simplifies a type, or decides `A <: B` or `A == B`. The error is for an
// ill-formed question.
func (s *Scope) Ask(question string) (string, error) { return s.engine.Ask(question, s.path) }

// Signatures returns the signatures of the file's functions, as the lines of annotations.
func (s *Scope) Signatures() []string { return s.engine.Signatures(s.path) }
