package keys

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	enforceKeysName = names.Of("enforce_keys")
	deriveName      = names.Of("derive")
	ownModuleName   = names.Of("__MODULE__")
	deriveOptions   = query.Names("only", "except", "optional")
)

// structOwners returns the structs whose field a spelling names by its position
// alone: `%Mod{k: v}`, defstruct, @enforce_keys, @derive, `struct(Mod, k: v)`.
func structOwners(q *query.Query, key Spelling) []names.Name {
	if !key.Key.IsAtom() {
		return nil
	}
	if entry, ok := key.Entry(); ok && entry.Struct.Kind() == syntax.Struct {
		name := entry.Struct.At(0)
		if name.Name() == ownModuleName && key.InQuote() {
			return nil // the module that will expand it
		}
		if module := q.ModuleAt(key.To(name)); module != 0 {
			return []names.Name{module}
		}
		return nil
	}
	if module := q.BuiltStruct(key.Place); len(FieldOrigins(q, key.Place, module, key.Key)) > 0 {
		return []names.Name{module}
	}
	if fn := key.Statement.Function; fn != nil && fn.Kind != declare.Script || key.InType() {
		return nil
	}
	if module := key.Module(); listsFields(key) && len(FieldOrigins(q, key.Place, module, key.Key)) > 0 {
		return []names.Name{module}
	}
	return definedBy(q, key)
}

// definedBy returns the structs of the file that define a field at a spelling.
// One embedded in a schema is not the module around the spelling.
func definedBy(q *query.Query, key Spelling) (owners []names.Name) {
	for _, module := range key.File().Modules {
		for _, origin := range FieldOrigins(q, key.Place, module.Name, key.Key) {
			if definition, ok := DefinitionOf(q, origin); ok && definition.Name == key.Name {
				owners = append(owners, module.Name)
				break
			}
		}
	}
	return owners
}

// listsFields recognises an element of @enforce_keys or of a list of @derive,
// also through the attributes that they read.
func listsFields(key Spelling) bool {
	root := key.Statement.Tree.Root()
	if root.Kind() != syntax.Attribute {
		return false
	}
	if isFieldList(key.Place) {
		return true
	}
	if !isElement(key.Place) {
		return false
	}
	readsIt := func(n syntax.Node) bool {
		return n.Kind() == syntax.Attribute && n.Len() == 0 && n.Name() == root.Name()
	}
	return slices.ContainsFunc(query.Find(key.File(), readsIt), func(read query.Place) bool {
		return read.Statement.Scope.Attribute(root.Name()) == key.Statement && isFieldList(read)
	})
}

func isFieldList(place query.Place) bool {
	root := place.Statement.Tree.Root()
	if root.Kind() != syntax.Attribute || place.Node.Has(syntax.Keyword) {
		return false
	}
	if root.Name() == enforceKeysName {
		return isElement(place)
	}
	for _, node := range place.Ancestors() {
		if node.Kind() == syntax.Tuple {
			return root.Name() == deriveName && slices.Contains(deriveOptions, node.At(0).Name()) && node.At(0) != place.Node
		}
	}
	return false
}

// isElement reports whether only lists stand between a node and its statement.
func isElement(place query.Place) bool {
	for _, node := range place.Ancestors() {
		if node.Kind() != syntax.List && node.Kind() != syntax.Attribute && !node.IsOp(syntax.OpAppend) {
			return false
		}
	}
	return true
}

// typeOperand returns r if the place is the key of `r.k`, `r[:k]`, `r - :k` or
// `r ~ :k` in an annotation, or one of `r + %<k: t>` or `r ++ %<k: t>`.
func typeOperand(place query.Place) syntax.Node {
	if !query.IsAnnotation(place.Statement.Tree) {
		return syntax.Node{}
	}
	if entry, ok := place.Entry(); ok {
		place = place.To(entry.Map)
	}
	parent := place.Parent().Node
	isOperator := parent.Kind() == syntax.Field || parent.Kind() == syntax.Index ||
		parent.IsOp(syntax.OpMinus) || parent.IsOp(syntax.OpRetract) || parent.IsOp(syntax.OpPlus) || parent.IsOp(syntax.OpAppend)
	if !isOperator || parent.At(1) != place.Node {
		return syntax.Node{}
	}
	return parent.At(0)
}

// selectedOrigins returns the origins of the field that an operator on types
// refers to. A variable stands for its bound.
func selectedOrigins(q *query.Query, key Spelling) []types.Origin {
	operand := typeOperand(key.Place)
	if operand.Kind() == syntax.Missing {
		return nil
	}
	var all []types.Origin
	if bound := boundOf(key.To(operand)); bound.Kind() != syntax.Missing {
		for pair := range bound.Children().Values() {
			if name := query.PairKey(pair); name.Name() == key.Key.Name() {
				all = append(all, key.Statement.Origin(name))
			}
		}
		operand = bound
	}
	if len(all) > 0 {
		return all
	}
	t, _ := q.View(key.File()).Annotation(key.Statement, key.Statement.Scope, operand, nil)
	for _, record := range q.Records(t) {
		if field, named := record.Field(key.Key); named {
			all = append(all, field.Origins.All()...)
		}
	}
	return all
}

// boundOf returns the bound of the variable that a chain of operators starts with.
func boundOf(operand query.Place) syntax.Node {
	variable := operand.Node
	for variable.Kind() == syntax.Binary {
		variable = variable.At(0)
	}
	for _, node := range operand.Ancestors() {
		if node.Kind() != syntax.ForAll || variable.Kind() != syntax.Var {
			continue
		}
		for pair := range node.Children().From(1).Values() {
			if pair.At(0).Name() == variable.Name() {
				return pair.At(1)
			}
		}
	}
	return syntax.Node{}
}
