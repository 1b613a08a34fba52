package features

import (
	"regexp"
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/syntax"
)

// Token is a range of an annotation, within one line, and what it is. The kinds
// have the names that editors give them.
type Token struct {
	Start, End int
	Kind       string
}

// TokenKinds lists the kinds of token.
var TokenKinds = []string{
	"type", "typeParameter", "function", "property", "enumMember", "namespace", "string", "number", "keyword", "operator",
}

var (
	markWords = query.Names("optional", "required", "if_set", "not_set")
	// What lies between the leaves: comments, the mark of a comment annotation, keywords, operators.
	gapToken = regexp.MustCompile(`# ::|#.*|[a-z_]+|->|=>|<:|::|\+\+|\.\.\.?|[-+~|=]`)
)

// Tokens returns the tokens of the annotations that touch a range, in order.
func Tokens(file *declare.File, start, end int) []Token {
	var tokens []Token
	for _, statement := range overlapping(file, start, end) {
		if !query.IsAnnotation(statement.Tree) {
			continue
		}
		at := statement.Start
		for _, leaf := range query.FindIn([]*declare.Statement{statement}, func(n syntax.Node) bool { return n.Len() == 0 }) {
			kind, span := leafKind(leaf), leaf.Location()
			if kind == "" || span.Start < at || span.Start == span.End || strings.ContainsAny(leaf.Text(), "\r\n") {
				continue
			}
			tokens = append(gapTokens(tokens, file.Syntax.Text, at, span.Start), Token{span.Start, span.End, kind})
			at = span.End
		}
		tokens = gapTokens(tokens, file.Syntax.Text, at, max(at, statement.End))
	}
	return tokens
}

func leafKind(leaf query.Place) string {
	parent := leaf.Parent().Node
	_, isKey := leaf.Entry()
	switch kind := leaf.Node.Kind(); {
	case kind == syntax.Alias:
		return "namespace"
	case kind == syntax.Atom && parent.Kind() == syntax.Signature && leaf.Node.Has(syntax.Member):
		return "function"
	case symbols.IsTypeVariable(leaf):
		return "typeParameter"
	case kind == syntax.Var || leaf.Node.Has(syntax.Member):
		if slices.Contains(markWords, leaf.Node.Name()) {
			return "keyword"
		}
		return "type"
	case kind == syntax.Atom && (isKey || parent.Kind() == syntax.Field):
		return "property"
	case kind == syntax.Atom:
		return "enumMember"
	case kind == syntax.String:
		return "string"
	case kind == syntax.Integer || kind == syntax.Float:
		return "number"
	}
	return ""
}

func gapTokens(tokens []Token, text string, start, end int) []Token {
	for _, at := range gapToken.FindAllStringIndex(text[start:end], -1) {
		token := Token{start + at[0], start + at[1], "operator"}
		switch word := text[token.Start:token.End]; {
		case word[0] == '#':
			continue
		case slices.Contains([]string{"type", "def", "defp", "or", "and", "not", "when"}, word):
			token.Kind = "keyword"
		case syntax.IsWordByte(word[0]):
			continue
		}
		tokens = append(tokens, token)
	}
	return tokens
}
