package features

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/features/keys"
	"mapls/analysis/internal/features/query"
	"mapls/analysis/internal/features/symbols"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/syntax"
)

// SymbolKind says what a symbol is.
type SymbolKind string

// The kinds of symbol.
const (
	ModuleSymbol   SymbolKind = "module"
	StructSymbol   SymbolKind = "struct"
	FieldSymbol    SymbolKind = "field"
	TypeSymbol     SymbolKind = "type"
	FunctionSymbol SymbolKind = "function"
	VariableSymbol SymbolKind = "variable"
)

// Symbol is an entry of a file's outline.
type Symbol struct {
	Name string
	Kind SymbolKind
	// Whole covers the definition, and Head its name.
	Whole, Head report.Location
	// Container is the name of the symbol around it.
	Container string
	Children  []Symbol
}

// Outline returns a file's symbols. For an Elixir file these are its structs,
// its annotations' types, the @types that have keys, and their fields.
func Outline(q *query.Query, file *declare.File) []Symbol {
	return members(q, file.Modules[0])
}

func members(q *query.Query, module *declare.Module) []Symbol {
	all := slices.Concat(structSymbols(q, module), typeSymbols(module))
	dialect := module.File.Syntax.Dialect
	if dialect {
		all = slices.Concat(all, functionSymbols(module), variableSymbols(module))
	}
	for _, inner := range module.File.Modules {
		if inner.Parent != module {
			continue
		}
		children := members(q, inner)
		if dialect && !inner.Anonymous && inner.Statement != module.Statement && inner.Statement.Tree.Root().Kind() == syntax.Call && (inner.Struct == nil || inner.Struct.Kind != declare.Inline) {
			head := query.Place{Statement: inner.Statement, Node: inner.Head}
			children = []Symbol{newSymbol(inner.Name.Alias(), ModuleSymbol, head, children)}
		}
		all = append(all, children...)
	}
	for i := range all {
		if all[i].Container == "" && module.Name != 0 {
			all[i].Container = module.Name.Alias()
		}
	}
	slices.SortStableFunc(all, func(a, b Symbol) int { return query.Compare(a.Head, b.Head) })
	return all
}

// newSymbol makes a symbol that covers the statement of its head.
func newSymbol(name string, kind SymbolKind, head query.Place, children []Symbol) Symbol {
	whole := report.Location{Path: head.File().Path, Start: head.Statement.Start, End: head.Statement.End}
	for i := range children {
		children[i].Container = name
		whole.Start, whole.End = min(whole.Start, children[i].Whole.Start), max(whole.End, children[i].Whole.End)
	}
	return Symbol{Name: name, Kind: kind, Whole: whole, Head: head.NameLocation(), Children: children}
}

func structSymbols(q *query.Query, module *declare.Module) []Symbol {
	if module.Struct == nil || module.Anonymous {
		return nil
	}
	definition := q.View(module.File).Struct(module.Name)
	if definition == nil || definition.Frame.Record() == nil {
		return nil
	}
	var fields []Symbol
	for _, field := range definition.Frame.Record().Fields() {
		name := field.Key.Name().String()
		for _, origin := range field.Origins.All() {
			if at, ok := keys.DefinitionOf(q, origin); ok && at.File() == module.File && !strings.HasPrefix(name, "__") {
				fields = append(fields, Symbol{Name: query.Spell(name), Kind: FieldSymbol, Whole: at.Name, Head: at.Name})
				break
			}
		}
	}
	slices.SortFunc(fields, func(a, b Symbol) int { return cmp.Or(query.Compare(a.Head, b.Head), cmp.Compare(a.Name, b.Name)) })
	head := query.Place{Statement: module.Struct.Statement, Node: module.Struct.Call.At(0)}
	return []Symbol{newSymbol("%"+module.Name.Alias()+"{}", StructSymbol, head, fields)}
}

func typeSymbols(module *declare.Module) (all []Symbol) {
	for _, declared := range module.Types {
		head := query.Place{Statement: declared.Statement, Node: declared.Head}
		fields := fieldSymbols(head.To(declared.Body))
		if declared.Name != 0 && (!declared.Spec || module.File.Syntax.Dialect || len(fields) > 0) {
			all = append(all, newSymbol(declared.Name.String(), TypeSymbol, head, fields))
		}
	}
	return all
}

// fieldSymbols returns the keys of the maps in a type. A struct's are listed with it.
func fieldSymbols(t query.Place) (all []Symbol) {
	if t.Node.Kind() == syntax.Struct {
		return nil
	}
	for child := range t.Node.Children().Values() {
		name := t.To(query.PairKey(child))
		key, isField := name.Key()
		if !isField {
			all = append(all, fieldSymbols(t.To(child))...)
			continue
		}
		field := Symbol{Name: strings.TrimPrefix(key.String(), ":"), Kind: FieldSymbol, Whole: t.To(child).Location(), Head: name.NameLocation()}
		field.Children = fieldSymbols(t.To(child.At(1)))
		for i := range field.Children {
			field.Children[i].Container = field.Name
		}
		all = append(all, field)
	}
	return all
}

func functionSymbols(module *declare.Module) (all []Symbol) {
	for _, fn := range module.Functions {
		statement, head := fn.Declaration()
		if fn.Name == 0 || statement == nil || fn.Kind == declare.Test {
			continue
		}
		symbol := newSymbol(fn.Name.String()+"/"+strconv.Itoa(fn.Arity), FunctionSymbol, query.Place{Statement: statement, Node: head}, nil)
		for _, other := range symbols.Heads(fn) {
			symbol.Whole.End = max(symbol.Whole.End, other.Statement.End)
		}
		all = append(all, symbol)
	}
	return all
}

func variableSymbols(module *declare.Module) (all []Symbol) {
	if module.Script == nil {
		return nil
	}
	for _, clause := range module.Script.Clauses {
		if match := query.Root(clause.Statement); match.Node.IsOp(syntax.OpMatch) {
			for _, variable := range variablesIn(match.Node.At(0), nil) {
				all = append(all, newSymbol(variable.Name().String(), VariableSymbol, match.To(variable), nil))
			}
		}
	}
	return all
}
