package erase

import (
	"fmt"
	"regexp"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
)

var firstWordOfModule = regexp.MustCompile(`[^.\w]([A-Z]\w*)`)

// annotations takes out the bare ones, and puts stubs and typespecs in the place of any.
func (e *eraser) annotations() {
	for _, annotation := range e.file.Annotations() {
		for _, match := range firstWordOfModule.FindAllStringSubmatch(e.file.Text[annotation.Start:annotation.End], -1) {
			e.annotatedAliases[names.Of(match[1])] = true
		}
		if code := e.codeFor(annotation); code != "" || !annotation.Commented {
			e.replace(annotation.Start, annotation.End, code)
		}
	}
}

func (e *eraser) codeFor(annotation syntax.Annotation) string {
	s := e.statementAt[annotation.Start]
	switch {
	case s == nil:
		return ""
	case LacksClauses(s):
		return stub(s.Function)
	case e.Typespec == nil, strings.HasSuffix(strings.TrimSpace(e.file.Text[:s.Start]), "do:"):
		return "" // `do:` has room for one statement only
	}
	return e.Typespec(s)
}

// LacksClauses reports whether a statement is the signature of a function that nothing defines.
func LacksClauses(s *declare.Statement) bool {
	fn := s.Function
	return fn != nil && fn.Signature == s && fn.Kind == declare.Assumed && len(fn.Heads) == 0
}

func stub(fn *declare.Function) string {
	params := strings.TrimSuffix(strings.Repeat("_, ", fn.Arity), ", ")
	return fmt.Sprintf(`def %s(%s), do: raise("%[1]s/%[3]d is declared without a body")`, fn.Name, params, fn.Arity)
}

// keepAliasesUsed follows a directive with a use of each alias that an annotation
// mentions, which Elixir would otherwise warn of as unused.
func (w walker) keepAliasesUsed(call syntax.Node) {
	for d := w.names.After(call).Directives; d != w.names.Directives; d = d.Previous {
		if w.annotatedAliases[d.As] {
			w.insert(w.offset+call.End(), fmt.Sprintf("; alias %s, as: %[1]s, warn: false", d.As))
		}
	}
}
