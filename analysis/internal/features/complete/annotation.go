package complete

import (
	"regexp"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	// structOpening matches the open bracket of a struct type and its entries so far.
	structOpening = regexp.MustCompile(`%((?:[A-Z_]\w*\.)*[A-Z_]\w*)[<{](?:(?:[^<>{}]|=>|->)*,)?(?:\s|# ::)*$`)
	// newName matches a declaration up to the name that it introduces.
	newName = regexp.MustCompile(`^(?:# ::)?\s*(?:type|defp?)\s+$`)
	// typeVariables matches the places that introduce type variables.
	typeVariables = regexp.MustCompile(`^(?:# ::)?\s*type\s+\w+\(([^)]*)\)|\bwhen\s((?s).*)`)
	variableName  = regexp.MustCompile(`(?:^|,)(?:\s|# ::)*([a-z_]\w*)\s*(?:<:|\b)`)
	// lastOperand matches the type name before `.k` or `[:k]`.
	lastOperand = regexp.MustCompile(`((?:[A-Z]\w*\.)*[a-z_]\w*(?:\.[a-z_]\w*)*)(?:\.|\[| [-~] )$`)
)

// annotationIn returns the annotation that has the cursor in it or on its last line, or nil.
// It is the statement, or stands for a part of the statement's body.
func (c *cursor) annotationIn(statement *declare.Statement) *declare.Statement {
	if statement == nil || c.offset > query.LineEnd(c.text, statement.End) {
		return nil
	}
	if query.IsAnnotation(statement.Tree) {
		return statement
	}
	if !strings.Contains(c.text[statement.Start:c.offset], "::") {
		return nil
	}
	for _, at := range c.file.Syntax.Annotations() {
		if at.Start < c.offset && c.offset <= query.LineEnd(c.text, at.End) {
			part := *statement
			part.Start, part.End = at.Start, at.End
			return &part
		}
	}
	return nil
}

// inAnnotation offers types, and the keys of a struct or of a type's operand. It
// reads the text, because a half-typed annotation has no tree.
func (c *cursor) inAnnotation(annotation *declare.Statement) []Item {
	before := c.text[min(annotation.Start, c.mark):c.mark]
	line := strings.TrimPrefix(strings.TrimLeft(before[query.LineStart(before, len(before)):], " \t"), "# ::")
	if open := query.OpenBrackets(line, 0, len(line)); len(open) > 0 && open[len(open)-1].InText() || newName.MatchString(before) {
		return nil
	}
	view, scope := c.q.View(c.file), annotation.Scope
	if qualifier := c.qualifier(); qualifier != "" {
		return append(c.typesOf(c.moduleNamed(scope, qualifier)), c.modules(scope, true)...)
	}
	if found := structOpening.FindStringSubmatch(before); found != nil {
		if definition := view.Struct(c.q.ModuleNamed(c.file, scope, found[1])); definition != nil {
			return c.fields(definition.Type, asEntry, nil)
		}
	}
	if found := lastOperand.FindStringSubmatch(before); found != nil {
		if c.afterDot() {
			return c.fields(c.typeNamed(annotation, found[1]), afterDot, nil)
		}
		return c.fields(c.typeNamed(annotation, found[1]), asValue, nil)
	}
	if c.mark < c.start || c.afterDot() {
		return nil
	}
	items := append(c.typesOf(scope.Module), c.reserved(reservedInTypes)...)
	if c.start < c.offset {
		items = append(items, c.modules(scope, true)...)
	}
	for _, name := range view.TypeNames(scope) {
		items = append(items, c.item(Type, name))
	}
	for _, list := range typeVariables.FindAllStringSubmatch(c.text[annotation.Start:annotation.End], -1) {
		for _, name := range variableName.FindAllStringSubmatch(list[1]+list[2], -1) {
			items = append(items, c.item(Variable, name[1]))
		}
	}
	return items
}

func (c *cursor) typesOf(module *declare.Module) (items []Item) {
	if module == nil {
		return nil
	}
	for _, declared := range module.Types {
		item := c.item(Type, declared.Name.String())
		item.Doc = query.FirstParagraph(query.TypeDoc(declared).Text)
		items = append(items, item)
	}
	return items
}

// typeNamed returns the type that a text stands for beside an annotation, or nil.
func (c *cursor) typeNamed(annotation *declare.Statement, text string) *types.Type {
	tree, err := syntax.ParseQuestion(text)
	if err != nil {
		return nil
	}
	beside := *annotation
	beside.Tree = tree
	t, _ := c.q.View(c.file).Annotation(&beside, annotation.Scope, tree.Root(), nil)
	return t
}
