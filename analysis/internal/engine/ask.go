package engine

import (
	"context"
	"slices"
	"unicode"
	"unicode/utf8"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/kinds"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// Ask answers a question of `mapls type`, with the types of the file at path,
// if any, in scope. The error is for an ill-formed question.
func (e *Engine) Ask(question, path string) (string, error) {
	file := e.File(path)
	if file == nil {
		file = Prepare(Source{Syntax: &syntax.File{Language: syntax.Language{Dialect: true}}})
	}
	return e.View(file.Outline).Ask(askingScope(file.Outline), question)
}

// askingScope is the end of the first module that declares a type, or else of the file.
func askingScope(file *declare.File) *declare.Scope {
	first := slices.IndexFunc(file.Modules, func(module *declare.Module) bool { return len(module.Types) > 0 })
	return file.Modules[max(first, 0)].Scope
}

// Signatures returns the output of `mapls infer`, line by line: an annotation
// for each function, under a comment that names its module.
func (e *Engine) Signatures(path string) []string {
	e.settle()
	u := e.units[names.Hash(path)]
	if u == nil || e.verify(context.Background(), slices.Collect(u.eachNode)) != nil {
		return nil
	}
	var lines []string
	for _, module := range u.Outline.Modules {
		signatures := e.signaturesIn(module)
		if len(signatures) > 0 && len(lines) > 0 {
			lines = append(lines, "")
		}
		if len(signatures) > 0 && module.Name != 0 && !module.Anonymous {
			lines = append(lines, "# "+module.Name.Alias())
		}
		lines = append(lines, signatures...)
	}
	return lines
}

func (e *Engine) signaturesIn(module *declare.Module) (lines []string) {
	view := e.View(module.File)
	for _, fn := range module.Functions {
		if fn.Name == 0 || fn.Kind != declare.Def && fn.Kind != declare.Assumed {
			continue
		}
		var signature *types.Type
		if declared := view.Declared(fn); declared != nil && !declared.Callback {
			signature = declared.Type
		} else if scheme := e.Scheme(fn); scheme != nil {
			signature = scheme.Type()
		} else {
			continue
		}
		text := kinds.NewContext().Show(signature, e.Vocabulary(view, module.Scope).Style(fn))
		if text == kinds.Cut {
			text = "dynamic # too complex to print"
		}
		line := "def " + fn.Name.String() + " :: " + text
		if first, _ := utf8.DecodeRuneInString(fn.Name.String()); first != '_' && !unicode.IsLetter(first) {
			line = "# " + line // no declaration can name an operator
		}
		lines = append(lines, line)
	}
	return lines
}
