package main

import (
	"bytes"
	"encoding/json"
	"io"
	"net/url"
	"path/filepath"
	"slices"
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

type object = map[string]any

var sarifLevels = map[analysis.Severity]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Hint: "note"}

// In a SARIF message, [text](target) is a link.
var sarifText = strings.NewReplacer("](", `\](`)

func writeSARIF(out io.Writer, report *checkReport) error {
	results := make([]object, len(report.findings))
	var codes []string
	for i, f := range report.findings {
		results[i] = sarifResult(f)
		codes = append(codes, f.code)
	}
	slices.Sort(codes)
	rules := []object{}
	for _, code := range slices.Compact(codes) {
		rules = append(rules, object{"id": code})
	}
	return encodeJSON(out, object{
		"$schema": "https://json.schemastore.org/sarif-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":       object{"driver": object{"name": "mapls", "version": version, "rules": rules}},
			"columnKind": "unicodeCodePoints",
			"results":    results,
		}},
	})
}

func sarifResult(f finding) object {
	result := object{
		"ruleId":    f.code,
		"level":     sarifLevels[f.severity],
		"message":   sarifMessage(strings.Join(append([]string{f.message}, f.notes...), "\n")),
		"locations": []object{{"physicalLocation": sarifLocation(f.span)}},
	}
	var related []object
	for i, place := range f.related {
		related = append(related, object{"id": i, "message": sarifMessage(place.message), "physicalLocation": sarifLocation(place.span)})
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	return result
}

func sarifMessage(text string) object { return object{"text": sarifText.Replace(text)} }

func sarifLocation(at span) object {
	address := url.URL{Path: filepath.ToSlash(at.file)}
	if filepath.IsAbs(at.file) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return object{
		"artifactLocation": object{"uri": address.String()},
		"region":           object{"startLine": at.line, "startColumn": at.column, "endLine": at.endLine, "endColumn": at.endColumn},
	}
}
