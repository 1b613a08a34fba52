package query

import (
	"slices"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/syntax"
)

var (
	docName       = names.Of("doc")
	moduledocName = names.Of("moduledoc")
	typedocName   = names.Of("typedoc")
	callbacks     = Names("callback", "macrocallback")
	falseName     = names.Of("false")
)

// Doc is what a @doc, a @moduledoc or a @typedoc says.
type Doc struct {
	// Text is Markdown.
	Text string
	// Hidden says that the attribute is false.
	Hidden bool
}

// FirstParagraph returns the summary that a doc starts with.
func FirstParagraph(text string) string {
	first, _, _ := strings.Cut(text, "\n\n")
	return first
}

// InDialect reports whether a module is written in an .exm file, where no other server sees it.
func InDialect(module *declare.Module) bool {
	return module != nil && module.File.Syntax.Dialect && !prelude.Owns(module.File)
}

// IsStandard reports whether a module, which is nil if it was not found, may be one of Elixir's own.
func IsStandard(module *declare.Module) bool { return module == nil || prelude.Owns(module.File) }

// FunctionDoc returns the @doc above a function.
func FunctionDoc(fn *declare.Function) Doc {
	first, _ := fn.Declaration()
	if first == nil {
		return Doc{}
	}
	return docAbove(first, docName, func(other *declare.Statement) bool {
		root := other.Tree.Root()
		if root.Kind() == syntax.Attribute {
			return slices.Contains(callbacks, root.Name())
		}
		return other.Function != nil && other.Function != fn && other.Function.Kind != declare.Script
	})
}

// TypeDoc returns the @typedoc above a type.
func TypeDoc(declared *declare.Type) Doc {
	return docAbove(declared.Statement, typedocName, func(other *declare.Statement) bool {
		return slices.ContainsFunc(declared.Module.Types, func(t *declare.Type) bool { return t.Statement == other })
	})
}

// ModuleDoc returns a module's @moduledoc.
func ModuleDoc(module *declare.Module) Doc {
	if module.Statement == nil {
		return Doc{}
	}
	for _, statement := range module.File.Statements[position(module.Statement)+1:] {
		if statement.Start >= module.Statement.End {
			break
		}
		if doc, ok := docIn(statement, moduledocName); ok && statement.Scope.Module == module {
			return doc
		}
	}
	return Doc{}
}

func position(statement *declare.Statement) int {
	// A statement that is held is out of order, and one that was skimmed is a copy.
	return max(slices.IndexFunc(statement.File.Statements, func(s *declare.Statement) bool { return s.Start == statement.Start }), 0)
}

// docAbove looks upwards for an attribute, as far as a statement that would have taken it.
func docAbove(subject *declare.Statement, attribute names.Name, takes func(*declare.Statement) bool) Doc {
	for _, statement := range slices.Backward(subject.File.Statements[:position(subject)]) {
		if statement.Scope.Module != subject.Scope.Module || takes(statement) {
			break
		}
		if doc, ok := docIn(statement, attribute); ok {
			return doc
		}
	}
	return Doc{}
}

// docIn reads a statement that sets the attribute to a text or to false. Metadata,
// such as `@doc since: "1.2"`, is neither.
func docIn(statement *declare.Statement, attribute names.Name) (Doc, bool) {
	root := statement.Tree.Root()
	if root.Kind() != syntax.Attribute || root.Name() != attribute {
		return Doc{}, false
	}
	switch value := root.At(0); value.Kind() {
	case syntax.String, syntax.Sigil:
		return Doc{Text: literalText(Root(statement).To(value).Text())}, true
	case syntax.Atom:
		return Doc{Hidden: value.Name() == falseName}, true
	default:
		return Doc{}, false
	}
}

var unescapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\#`, `#`, `\n`, "\n", `\t`, "\t", "\\\n", "")

// literalText returns what a string or a sigil says. Interpolations stay as they are written.
func literalText(source string) string {
	source = strings.ReplaceAll(source, "\r\n", "\n")
	verbatim := strings.HasPrefix(source, "~S")
	if strings.HasPrefix(source, "~") {
		source = source[WordEnd(source, 1):]
	}
	text := source[min(1, len(source)):max(len(source)-1, min(1, len(source)))]
	if lines := strings.Split(source, "\n"); len(lines) > 1 && (strings.HasPrefix(source, `"""`) || strings.HasPrefix(source, "'''")) {
		margin := Indentation(lines[len(lines)-1], 0)
		lines = lines[1 : len(lines)-1]
		for i := range lines {
			lines[i] = strings.TrimPrefix(lines[i], margin)
		}
		text = strings.Join(lines, "\n")
	}
	if !verbatim {
		text = unescapes.Replace(text)
	}
	return strings.Trim(text, "\n")
}
