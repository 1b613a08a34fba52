package baseline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mapls/analysis/internal/syntax"
)

// A baseline is JSON Lines: a header, and then one entry for each report. No line
// depends on another, as a count or a comma would, so git merges the changes of two branches.

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

var latest = header{Format: "mapls-baseline", Version: 1}

// Encode returns the text of a baseline, which does not depend on the order of its entries.
func Encode(entries []Entry) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(latest) // texts and numbers always encode
	for _, entry := range slices.SortedFunc(slices.Values(entries), compare) {
		_ = encoder.Encode(entry)
	}
	return text.Bytes()
}

func compare(a, b Entry) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.In, b.In), cmp.Compare(a.Code, b.Code), cmp.Compare(a.About, b.About), cmp.Compare(a.Near, b.Near))
}

// Decode reads the entries, in any order. If it fails, it gives the line at fault.
func Decode(text string) (entries []Entry, line int, err error) {
	if at := syntax.ConflictAt(text); at >= 0 {
		return nil, 1 + strings.Count(text[:at], "\n"), errors.New(syntax.ConflictMessage + " by keeping the lines of both sides, and then prune")
	}
	started := false
	for content := range strings.Lines(text) {
		line++
		switch {
		case strings.TrimSpace(content) == "":
		case !started:
			started, err = true, checkHeader(content)
		default:
			var entry Entry
			entry, err = decodeEntry(content)
			entries = append(entries, entry)
		}
		if err != nil {
			return nil, line, err
		}
	}
	if !started {
		return nil, 1, errors.New("the baseline is empty, without even its first line")
	}
	return entries, 0, nil
}

func checkHeader(line string) error {
	var found header
	switch err := json.Unmarshal([]byte(line), &found); {
	case err != nil || found.Format != latest.Format || found.Version < 1:
		return fmt.Errorf("this is no baseline, whose first line is %s", bytes.TrimSpace(Encode(nil)))
	case found.Version > latest.Version:
		return fmt.Errorf("the baseline has version %d, and this mapls knows only version %d; upgrade mapls", found.Version, latest.Version)
	}
	return nil
}

func decodeEntry(line string) (entry Entry, err error) {
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.DisallowUnknownFields() // writing the file again would lose them
	switch err = decoder.Decode(&entry); {
	case err != nil:
	case strings.TrimSpace(line[decoder.InputOffset():]) != "":
		err = errors.New("more text follows the entry")
	case entry.File == "" || entry.Code == "":
		err = errors.New(`an entry needs a "file" and a "code"`)
	default:
		return entry, nil
	}
	return entry, fmt.Errorf("this line of the baseline is damaged: %s", strings.TrimPrefix(err.Error(), "json: "))
}
