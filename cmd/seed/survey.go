package main

import (
	"context"
	"strings"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/elixir"
)

// site is a key as it stands in a file, without its colon.
type site struct {
	key          string
	offset, line int
}

// clause holds the sites of one function clause, by the name of their kind.
type clause map[string][]site

// survey returns the function clauses of a text, and adds the keys that it uses to keys.
func survey(text []byte, keys map[string]bool) (clauses []clause, err error) {
	parser := sitter.NewParser()
	defer parser.Close()
	parser.SetLanguage(elixir.GetLanguage())
	tree, err := parser.ParseCtx(context.Background(), nil, text)
	if err != nil {
		return nil, err
	}
	defer tree.Close()
	whole := string(text)
	var walk func(n node, sites clause)
	walk = func(n node, sites clause) {
		if sites == nil && n.isFunctionClause() && !n.raw.HasError() {
			sites = clause{}
			clauses = append(clauses, sites)
		}
		if s, ok := siteOf(mapKey(n)); ok {
			keys[s.key] = true
		}
		if markup := markupOf(n); markup.raw != nil && sites != nil {
			surveyMarkup(whole, int(markup.raw.StartByte()), int(markup.raw.EndByte()), sites, keys)
		}
		for _, kind := range siteKinds {
			if kind.keyAt == nil {
				continue
			}
			if s, ok := siteOf(kind.keyAt(n)); ok && sites != nil {
				sites[kind.name] = append(sites[kind.name], s)
				keys[s.key] = true
			}
		}
		for _, child := range n.children() {
			walk(child, sites)
		}
	}
	walk(node{raw: tree.RootNode(), file: text}, nil)
	return clauses, nil
}

// siteOf accepts only a key that can be written at every kind of site, and that a
// person chose: no quoted one, and none such as __struct__.
func siteOf(key node) (site, bool) {
	if !key.is("identifier") && !key.is("atom") && !key.is("keyword") {
		return site{}, false
	}
	written := key.text()
	name := strings.Trim(written, ": \t\r\n")
	return site{name, int(key.raw.StartByte()) + strings.Index(written, name), int(key.raw.StartPoint().Row) + 1}, isPlainKey(name)
}

func isPlainKey(key string) bool {
	return key != "" && strings.Contains(letters, key[:1]) && strings.Trim(stem(key), letters+"0123456789_") == ""
}
