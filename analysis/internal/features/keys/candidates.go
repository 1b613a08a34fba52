package keys

import (
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/types"
)

// candidate is a struct that has the key under rename, and the words that code calls it by.
type candidate struct {
	fields *types.Record
	// noun is media_item for MyApp.MediaItem.
	noun string
	// nicknames are the noun's last word, and the fields of schemas that hold the struct, as :author holds a user.
	nicknames []string
}

// candidates returns those of the project, by their modules.
func (g *graph) candidates() map[names.Name]*candidate {
	all, holders := map[names.Name]*candidate{}, []*resolve.Struct{}
	for _, file := range g.q.Files() {
		view := g.q.View(file)
		for _, module := range file.Modules[1:] {
			definition := view.Struct(module.Name)
			if definition == nil || definition.Type.Record() == nil {
				continue
			}
			if holders = append(holders, definition); query.Has(definition.Type.Record(), g.key) {
				noun := nounOf(module.Name)
				all[module.Name] = &candidate{definition.Type.Record(), noun, []string{noun[strings.LastIndexByte(noun, '_')+1:]}}
			}
		}
	}
	for _, holder := range holders {
		if slices.ContainsFunc(holder.Holds, func(held names.Name) bool { return all[held] != nil }) {
			g.noteNicknames(holder.Type.Record(), all)
		}
	}
	return all
}

func (g *graph) noteNicknames(holder *types.Record, all map[names.Name]*candidate) {
	for _, field := range holder.Fields() {
		held := field.Type
		g.q.Compute(func(c *kinds.Context) { held = c.Union(c.Upper(held), c.Elements(c.Upper(held))) })
		modules, _ := g.q.Structs(held)
		for _, module := range modules {
			if one := all[module]; one != nil {
				one.nicknames = append(one.nicknames, field.Key.Name().String())
			}
		}
	}
}

func nounOf(module names.Name) string {
	alias := module.Alias()
	return strings.ToLower(wordStart.ReplaceAllString(alias[strings.LastIndexByte(alias, '.')+1:], "${1}_$2"))
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// fit says how well a word names the struct, or 0. A longer name wins, and then the noun.
func (c *candidate) fit(word string) (score int) {
	if endsIn(word, c.noun) {
		score = 2*len(c.noun) + 1
	}
	for _, nickname := range c.nicknames {
		if endsIn(word, nickname) {
			score = max(score, 2*len(nickname))
		}
	}
	return score
}

// endsIn reports whether a word, or its end, is a noun in the singular or the plural.
func endsIn(word, noun string) bool {
	word = strings.TrimRight(word, "!?0123456789")
	return slices.ContainsFunc([]string{"", "s", "es"}, func(ending string) bool {
		return word == noun+ending || strings.HasSuffix(word, "_"+noun+ending)
	})
}

func (c *candidate) hasAll(keys []names.Name) bool {
	return !slices.ContainsFunc(keys, func(key names.Name) bool { return !query.Has(c.fields, types.AtomKey(key)) })
}
