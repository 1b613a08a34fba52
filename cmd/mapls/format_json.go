package main

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"unicode/utf8"

	"mapls/analysis"
)

type jsonFinding struct {
	File      string            `json:"file"`
	Line      int               `json:"line"`
	Column    int               `json:"column"`
	EndLine   int               `json:"end_line"`
	EndColumn int               `json:"end_column"`
	Severity  analysis.Severity `json:"severity"`
	Code      string            `json:"code"`
	Message   string            `json:"message"`
}

func writeJSON(out io.Writer, report *checkReport) error {
	findings := make([]jsonFinding, len(report.findings))
	for i, f := range report.findings {
		findings[i] = jsonFinding{f.file, f.line, f.column, f.endLine, f.endColumn, f.severity, f.code, f.message}
	}
	return encodeJSON(out, findings)
}

// encodeJSON also escapes what JSON allows raw, but a terminal or a CI log obeys.
func encodeJSON(out io.Writer, value any) error {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	var safe strings.Builder
	for _, char := range encoded.String() {
		if char >= utf8.RuneSelf-1 && isControl(char) {
			say(&safe, `\u%04x`, char)
		} else {
			safe.WriteRune(char)
		}
	}
	_, err := io.WriteString(out, strings.ReplaceAll(safe.String(), logCommand, `#\u0023[`))
	return err
}
