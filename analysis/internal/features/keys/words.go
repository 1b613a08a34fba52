package keys

import (
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	wordSigils  = query.Names("w", "W")
	wordPattern = regexp.MustCompile(`\S+`)
)

// words returns the words of a ~w sigil, or nothing for any other node.
func words(sigil query.Place) []Spelling {
	content := sigil.To(sigil.Node.At(0))
	if sigil.Node.Kind() != syntax.Sigil || !slices.Contains(wordSigils, sigil.Node.Name()) || content.Node.Len() > 0 {
		return nil
	}
	keyOf := types.StringKey
	if strings.Contains(sigil.Node.At(1).Name().String(), "a") {
		keyOf = types.AtomKey
	}
	span := content.NameLocation()
	text := sigil.File().Syntax.Text[span.Start:span.End]
	var all []Spelling
	for _, at := range wordPattern.FindAllStringIndex(text, -1) {
		name := report.Location{Path: span.Path, Start: span.Start + at[0], End: span.Start + at[1]}
		all = append(all, Spelling{sigil, keyOf(names.Of(text[at[0]:at[1]])), name})
	}
	return all
}

// spellingOf finds a name at the place of its origin. A key that is not written
// there, such as one that a macro generates, gets the whole place and no Key.
func spellingOf(place query.Place, name names.Name) Spelling {
	sigil := place
	if place.Node.Kind() == syntax.String {
		sigil = place.Parent()
	}
	for _, word := range words(sigil) {
		if word.Key.Name() == name {
			return word
		}
	}
	key, _ := place.Key()
	if place.Node.Kind() == syntax.Call {
		place = place.To(place.Node.At(0))
	}
	return Spelling{place, key, place.NameLocation()}
}

// inTemplate returns where a template's text uses a key: .k, @k, :k, k: or "k".
func inTemplate(text string, span report.Location, key types.Key) []report.Location {
	var found []report.Location
	name := key.Name().String()
	for at := span.Start; name != ""; {
		skip := strings.Index(text[at:span.End], name)
		if skip < 0 {
			break
		}
		start := at + skip
		at = start + len(name)
		if start == 0 || syntax.IsWordByte(text[start-1]) || query.WordEnd(text, at) != at {
			continue
		}
		asAtom := strings.IndexByte(".@:", text[start-1]) >= 0 || strings.HasPrefix(text[at:], ": ")
		if key.IsAtom() && asAtom || key.IsString() && text[start-1] == '"' && strings.HasPrefix(text[at:], `"`) {
			found = append(found, report.Location{Path: span.Path, Start: start, End: at})
		}
	}
	return found
}
