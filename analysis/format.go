package analysis

import "mapls/analysis/internal/format"

// Format formats a text of the dialect, and keeps its annotations and comments.
// elixir must format plain Elixir, and tell the length that it keeps lines within.
func Format(text string, elixir func(code string) (formatted string, lineLength int, err error)) (string, error) {
	return format.Format(text, elixir)
}
