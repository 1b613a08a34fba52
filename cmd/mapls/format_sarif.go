package main

import (
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"mapls/analysis"
)

type object = map[string]any

var sarifLevels = map[analysis.Severity]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Hint: "note"}

var (
	// In any message of SARIF 2.1.0, {0} is a placeholder (section 3.11.5).
	sarifBraces = strings.NewReplacer("{", "{{", "}", "}}")
	// In one of plain text, [text](target) is a link (section 3.11.6).
	sarifLinks = strings.NewReplacer("](", `\](`)
)

func writeSARIF(out io.Writer, report *checkReport) error {
	pages := slices.DeleteFunc(codePages(), func(page codePage) bool {
		return !slices.ContainsFunc(report.findings, func(f finding) bool { return f.code == page.code })
	})
	rules := make([]object, len(pages))
	for i, page := range pages {
		rules[i] = sarifRule(page)
	}
	results := make([]object, len(report.findings))
	for i, f := range report.findings {
		results[i] = sarifResult(f)
		results[i]["ruleIndex"] = slices.IndexFunc(pages, func(page codePage) bool { return page.code == f.code })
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

func sarifRule(page codePage) object {
	help := sarifMessage(page.text())
	help["markdown"] = sarifBraces.Replace(page.markdown)
	return object{
		"id":               page.code,
		"shortDescription": sarifMessage(page.summary()),
		"fullDescription":  sarifMessage(page.description()),
		"help":             help,
	}
}

func sarifResult(f finding) object {
	result := object{
		"ruleId":              f.code,
		"level":               sarifLevels[f.severity],
		"message":             sarifMessage(strings.Join(append([]string{f.message}, f.notes...), "\n")),
		"locations":           []object{{"physicalLocation": sarifLocation(f.span)}},
		"partialFingerprints": object{"mapls/v1": f.fingerprint},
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

func sarifMessage(text string) object {
	return object{"text": sarifLinks.Replace(sarifBraces.Replace(text))}
}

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
