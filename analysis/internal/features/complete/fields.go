package complete

import (
	"slices"
	"strings"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/types"
)

// position says how a key is written at the cursor.
type position uint8

const (
	afterDot position = iota // m.k
	asValue                  // :k
	asEntry                  // k: v
)

// offer is a key of some of the shapes that a value may have.
type offer struct {
	key    types.Key
	value  *types.Type
	always int // counts the shapes that require it
}

// offers returns the keys that a value may have. Those that Elixir generates are left out.
func (c *cursor) offers(t *types.Type) []*offer {
	var all []*offer
	byKey := map[types.Key]*offer{}
	for _, record := range c.q.Records(t) {
		for _, field := range record.Fields() {
			if field.Type.IsNone() || field.Key.IsAtom() && isGenerated(field.Key.Name().String()) {
				continue
			}
			if byKey[field.Key] == nil {
				byKey[field.Key] = &offer{key: field.Key}
				all = append(all, byKey[field.Key])
			}
			found := byKey[field.Key]
			if found.value = c.q.Join(found.value, field.Type); !field.Optional {
				found.always++
			}
		}
	}
	return all
}

func isGenerated(name string) bool {
	return strings.HasPrefix(name, "__") && strings.HasSuffix(name, "__")
}

// fields returns an item for each key of a type that is not taken and can be written here.
func (c *cursor) fields(t *types.Type, at position, taken []types.Key) []Item {
	var items []Item
	shapes, scope := len(c.q.Records(t)), query.ScopeBefore(c.file, c.offset)
	for _, found := range c.offers(t) {
		text, ok := c.spell(found.key, at)
		if !ok || slices.Contains(taken, found.key) {
			continue
		}
		item := Item{
			Label: strings.TrimPrefix(found.key.String(), ":"), Kind: Field, Type: c.q.Brief(found.value, scope, nil, detailLimit),
			Optional: found.always < shapes, Start: c.mark, End: c.end, Text: text,
		}
		// Editors match the typed word best if the colon stays out of it.
		if c.text[c.mark:c.start] == ":" && text[0] == ':' {
			item.Start, item.Text = c.start, text[1:]
		}
		items = append(items, item)
	}
	return items
}

// spell writes a key so that it fits what stands before and after the word.
func (c *cursor) spell(key types.Key, at position) (text string, ok bool) {
	mark, rest := c.text[c.mark:c.start], c.text[c.end:]
	if strings.HasPrefix(mark, ":") && !key.IsAtom() || mark == `"` && at != afterDot && !key.IsString() {
		return "", false
	}
	name := query.Spell(key.Name().String())
	switch {
	case at == afterDot || at == asEntry && strings.HasPrefix(rest, ":"):
		return name, key.IsAtom()
	case at == asValue || strings.HasPrefix(strings.TrimLeft(rest, " \t"), "=>"):
		return key.String(), true
	case key.IsAtom() && mark == "":
		return name + ": ", true
	}
	return key.String() + " => ", true
}
