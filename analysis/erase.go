package analysis

import (
	"fmt"

	"mapls/analysis/internal/erase"
	"mapls/analysis/internal/project"
	"mapls/analysis/internal/syntax"
)

// SourceError says that a file was read, but is at fault.
type SourceError struct{ error }

// Erase returns a file of the dialect as plain Elixir, with every statement on
// its line. Any other file is returned as it is. A syntax error is a SourceError.
func Erase(path string) (string, error) {
	content, err := project.Read(path)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	text, err := erase.Erase(syntax.Parse(content.Text, project.IsDialect(path)))
	if err != nil {
		return "", SourceError{fmt.Errorf("%s: %w", path, err)}
	}
	return text, nil
}
