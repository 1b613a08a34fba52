package resolve

import (
	"strings"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// schema reads the fields of an Ecto schema into a layout.
type schema struct {
	*layout
	view      *View
	module    *declare.Module
	statement *declare.Statement
}

func (v *View) addSchema(l *layout, module *declare.Module) {
	definition := module.Struct
	s := schema{l, v, module, definition.Statement}
	options := definition.Call.Arguments().Last()
	// An unseen `use` may set the primary key, or be another library's.
	l.open = l.open || !v.environment(s.statement.Scope).uses(moduleEctoSchema)
	if definition.Kind == declare.Schema {
		s.add(s.holding(s.generated(definition.Call, nameMeta), definition.Call, moduleMetadata))
	}
	key, set := s.setting(namePrimaryKey)
	if definition.Kind == declare.InlineEmbed {
		key = s.at(options.Entry(namePrimaryKey))
		set = key.Node.Kind() != syntax.Missing
	}
	s.primaryKey(key, set)
	for _, call := range declare.Statements(options.Entry(nameDo)) {
		s.entry(call)
	}
}

func (s schema) at(n syntax.Node) declare.Reference {
	return constant(declare.Reference{Statement: s.statement, Node: n})
}

// setting returns an attribute that the module or a `use` sets. Its Node is
// Missing if its value cannot be known.
func (s schema) setting(name names.Name) (value declare.Reference, set bool) {
	scope := s.statement.Scope
	if statement, set := scope.LookupAttribute(name); statement != nil {
		return constant(declare.Reference{Statement: statement, Node: statement.Tree.Root().At(0)}), true
	} else if set {
		return s.at(syntax.Node{}), true
	}
	if entry := s.view.environment(scope).attributes.find(name); entry != nil {
		return entry.value, true
	}
	return s.at(syntax.Node{}), false
}

func (s schema) generated(cause syntax.Node, name names.Name) field {
	return field{key: types.AtomKey(name), origin: s.statement.Generated(cause, name)}
}

func spelt(key declare.Reference) field {
	return field{key: types.AtomKey(key.Node.Name()), origin: key.Statement.Origin(key.Node)}
}

// holding makes a field hold structs, and start with a value that is not nil.
func (s schema) holding(f field, site syntax.Node, structs ...names.Name) field {
	f.implied, f.structs, f.site, f.initial.Statement = types.None, structs, site, s.statement
	return f
}

func (s schema) primaryKey(key declare.Reference, set bool) {
	switch n, call := key.Node, s.module.Struct.Call; {
	case !set:
		id := s.generated(call, nameID)
		if id.implied = types.Binary; s.module.Struct.Kind == declare.Schema {
			id.implied = types.Integer
		}
		s.add(id)
	case n.Kind() == syntax.Tuple && n.At(0).Kind() == syntax.Atom:
		s.add(typed(spelt(declare.Reference{Statement: key.Statement, Node: n.At(0)}), n.At(1), call))
	case n.Kind() != syntax.Atom:
		s.open = true
	}
}

var (
	schemaRelations = map[names.Name]struct{ many, embedded, owned bool }{
		names.Of("belongs_to"): {owned: true}, names.Of("has_one"): {},
		names.Of("has_many"): {many: true}, names.Of("many_to_many"): {many: true},
		names.Of("embeds_one"): {embedded: true}, names.Of("embeds_many"): {many: true, embedded: true},
	}
	nameField          = names.Of("field")
	nameTimestampsCall = names.Of("timestamps")
	timestampKeys      = []names.Name{names.Of("inserted_at"), names.Of("updated_at")}
)

// entry reads one statement of the schema's block.
func (s schema) entry(call syntax.Node) {
	arguments := call.Arguments()
	key := s.at(arguments.At(0))
	_, relates := schemaRelations[call.Name()]
	switch kind := call.Kind(); {
	case kind == syntax.Attribute, len(declare.ParseDirectives(call)) > 0 && call.Name() != nameUse:
	case call.Name() == nameTimestampsCall && (kind == syntax.Call || kind == syntax.Var):
		s.timestamps(call)
	case kind != syntax.Call || key.Node.Kind() != syntax.Atom:
		s.open = true
	case call.Name() == nameField:
		s.column(spelt(key), call)
	case relates:
		s.relation(spelt(key), call)
	default:
		// Another library's macro, such as `polymorphic_embeds_one :name`.
		s.open = true
	}
}

func (s schema) column(f field, call syntax.Node) {
	arguments := call.Arguments()
	options := s.at(arguments.At(2))
	if value := options.Node.Entry(nameDefault); value.Kind() != syntax.Missing {
		f.initial = declare.Default{Statement: options.Statement, Value: value}
	} else if arguments.Len() > 2 && options.Node.Kind() != syntax.List {
		f.initial.Statement = s.statement
	}
	switch {
	case options.Node.Entry(nameVirtual).Kind() != syntax.Missing:
	case arguments.Len() == 1:
		f.implied = types.Binary
	default:
		f = typed(f, s.at(arguments.At(1)).Node, call)
	}
	s.add(f)
}

func (s schema) relation(f field, call syntax.Node) {
	how, arguments := schemaRelations[call.Name()], call.Arguments()
	related := s.view.Expand(s.statement.Scope, arguments.At(1))
	for _, inner := range s.module.File.Modules {
		if inner.Parent == s.module && inner.Head == arguments.At(1) {
			related = inner.Name
		}
	}
	if f = s.holding(f, call, related); !how.embedded {
		f.structs = append(f.structs, moduleNotLoaded)
	}
	f.many = how.many
	s.add(f)
	if how.owned {
		s.foreignKey(f.key.Name(), call)
	}
}

func (s schema) foreignKey(association names.Name, call syntax.Node) {
	options := s.at(call.Arguments().At(2))
	named := constant(declare.Reference{Statement: options.Statement, Node: options.Node.Entry(nameForeignKey)})
	key := s.generated(call.At(1), names.Of(association.String()+"_id"))
	switch kind := named.Node.Kind(); {
	case options.Node.Entry(nameDefineField).Name() == nameFalse:
		return
	case kind == syntax.Atom:
		key = spelt(named)
	case kind != syntax.Missing, call.Arguments().Len() > 2 && options.Node.Kind() != syntax.List:
		s.open = true
		return
	}
	if written := options.Node.Entry(nameType); written.Kind() != syntax.Missing {
		key = typed(key, written, call)
	} else if written, set := s.setting(nameForeignKeyType); set {
		key = typed(key, written.Node, call)
	} else {
		key.implied = types.Integer
	}
	s.add(key)
}

func (s schema) timestamps(call syntax.Node) {
	own := s.at(call.Arguments().At(0))
	shared, set := s.setting(nameTimestamps)
	if call.Arguments().Len() > 0 && own.Node.Kind() != syntax.List || set && shared.Node.Kind() != syntax.List {
		s.open = true
		return
	}
	option := func(name names.Name) declare.Reference {
		if value := own.Node.Entry(name); value.Kind() != syntax.Missing {
			return declare.Reference{Statement: own.Statement, Node: value}
		}
		return declare.Reference{Statement: shared.Statement, Node: shared.Node.Entry(name)}
	}
	for _, name := range timestampKeys {
		f := s.generated(call, name)
		switch renamed := option(name); {
		case renamed.Node.Name() == nameFalse:
			continue
		case renamed.Node.Kind() == syntax.Atom:
			f = spelt(renamed)
		case renamed.Node.Kind() != syntax.Missing:
			s.open = true
			continue
		}
		if written := option(nameType).Node; written.Kind() != syntax.Missing {
			f = typed(f, written, call)
		} else {
			f.implied, f.structs, f.site = types.None, []names.Name{moduleNaiveDateTime}, call
		}
		s.add(f)
	}
}

var moduleNaiveDateTime = names.Module("NaiveDateTime")

// The values of Ecto's primitive types, and the structs of the others.
var (
	ectoValues = byWord(map[string]*types.Type{
		"id integer": types.Integer, "float": types.Float, "boolean": types.Boolean,
		"string binary binary_id Ecto.UUID": types.Binary, "bitstring": types.Bitstring, "Ecto.Enum": types.Atom,
		"map": types.MapOf(types.MapSpec{Rest: types.Dynamic}), "array": types.ListOf(types.Dynamic),
	})
	ectoStructs = byWord(map[string]names.Name{
		"date": names.Module("Date"), "time time_usec": names.Module("Time"),
		"naive_datetime naive_datetime_usec": moduleNaiveDateTime, "utc_datetime utc_datetime_usec": names.Module("DateTime"),
		"decimal": names.Module("Decimal"), "duration": names.Module("Duration"),
	})
)

// typed gives a field the values of an Ecto type. A custom type leaves it dynamic.
func typed(f field, written, site syntax.Node) field {
	if written.Kind() == syntax.Tuple {
		written = written.At(0)
	}
	if written.Kind() != syntax.Atom && written.Kind() != syntax.Alias {
		return f
	}
	if f.implied = ectoValues[written.Name()]; ectoStructs[written.Name()] != 0 {
		f.implied, f.structs, f.site = types.None, []names.Name{ectoStructs[written.Name()]}, site
	}
	return f
}

// byWord spreads each entry of a table over the words of its key.
func byWord[T any](tables ...map[string]T) map[names.Name]T {
	spread := map[names.Name]T{}
	for _, table := range tables {
		for words, value := range table {
			for word := range strings.FieldsSeq(words) {
				spread[names.Of(word)] = value
			}
		}
	}
	return spread
}
