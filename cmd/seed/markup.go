package main

import (
	"regexp"
	"strings"
)

// Templates are surveyed as text, so that the product's own reader does not choose where it is measured.

var (
	// codeInMarkup is what stands in braces or in an EEx tag, on one line.
	codeInMarkup = regexp.MustCompile(`\{[^{}\n"]*\}|<%=? [^\n"]*?%>`)
	assignRead   = regexp.MustCompile(`[ ({\[!]@(\w+\??)`)
	assignField  = regexp.MustCompile(`[ ({\[!]@\w+\.(\w+\??)[ .,)}\]]`)
)

// markupOf returns the content of a sigil that holds a template, or the zero node.
func markupOf(n node) node {
	if name := n.child(0).text(); n.is("sigil") && (name == "H" || name == "L") {
		return n.child(1)
	}
	return node{}
}

// surveyMarkup adds the sites of a template, which lies between two offsets of a text.
func surveyMarkup(text string, start, end int, sites clause, keys map[string]bool) {
	for _, code := range codeInMarkup.FindAllStringIndex(text[start:end], -1) {
		from := start + code[0]
		for _, kind := range siteKinds {
			if kind.inMarkup == nil {
				continue
			}
			for _, match := range kind.inMarkup.FindAllStringSubmatchIndex(text[from:start+code[1]], -1) {
				if key := text[from+match[2] : from+match[3]]; isPlainKey(key) {
					sites[kind.name] = append(sites[kind.name], site{key, from + match[2], strings.Count(text[:from], "\n") + 1})
					keys[key] = true
				}
			}
		}
	}
}
