package ecto

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

var (
	nameDefault          = names.Of("default")
	nameDefaultsToStruct = names.Of("defaults_to_struct")
	nameDefineField      = names.Of("define_field")
	nameDo               = names.Of("do")
	nameFalse            = names.Of("false")
	nameField            = names.Of("field")
	nameForeignKey       = names.Of("foreign_key")
	nameForeignKeyType   = names.Of("foreign_key_type")
	nameID               = names.Of("id")
	nameMeta             = names.Of("__meta__")
	nameNil              = names.Of("nil")
	namePrimaryKey       = names.Of("primary_key")
	nameTimestamps       = names.Of("timestamps")
	nameTimestampsOpts   = names.Of("timestamps_opts")
	nameType             = names.Of("type")
	nameVirtual          = names.Of("virtual")

	timestampKeys = []names.Name{names.Of("inserted_at"), names.Of("updated_at")}
	directives    = names.Words("alias import require")
)

// association says what a macro such as has_many declares.
type association struct{ many, embedded, owned bool }

var associations = names.ByWord(map[string]association{
	"belongs_to": {owned: true}, "has_one": {}, "has_many many_to_many": {many: true},
	"embeds_one": {embedded: true}, "embeds_many": {many: true, embedded: true},
})

// The macros that declare a schema. Other libraries' wrap them.
var (
	Table    = &library.StructMacro{Family: family, Arities: []int{2, 3}, Fields: declareTable, Inner: inlineEmbed, NewField: newField, Renamed: renamedColumn, Store: tableOf}
	Embedded = &library.StructMacro{Family: family, Arities: []int{1, 2}, Fields: declareEmbedded, Inner: inlineEmbed, NewField: newField, Renamed: renamedKey}
)

const family = "ecto"

// inlineEmbed recognises `embeds_one :name, Module do ... end`.
func inlineEmbed(statement syntax.Node) (*library.StructMacro, syntax.Node) {
	args := statement.Arguments()
	if statement.Kind() != syntax.Call || !associations[statement.Name()].embedded || args.Last().Entry(nameDo).Kind() == syntax.Missing {
		return nil, syntax.Node{}
	}
	return &library.StructMacro{Family: family, Fields: declareInline, Inner: inlineEmbed, NewField: newField, Renamed: renamedKey}, args.At(1)
}

// schema reads the fields of one schema.
type schema struct {
	library.Declarer
	call library.Code
	// inBlock has the attributes that the block has set so far.
	inBlock map[names.Name]library.Code
	// fresh says that the module is an inline embed's, which inherits no attribute.
	fresh bool
}

func declareTable(d library.Declarer, call library.Code) {
	s := &schema{Declarer: d, call: call}
	s.Add(s.holding(s.generated(call.Node, nameMeta), moduleMetadata))
	s.read(types.Integer)
}

func declareEmbedded(d library.Declarer, call library.Code) {
	s := &schema{Declarer: d, call: call}
	s.read(types.Binary)
}

func declareInline(d library.Declarer, call library.Code) {
	s := &schema{Declarer: d, call: call, fresh: true}
	if key, known := s.option(call.Node, 2, namePrimaryKey); !known || key.Kind() != syntax.Missing {
		s.inBlock = map[names.Name]library.Code{namePrimaryKey: key}
	}
	s.read(types.Binary)
}

// value sees through the attributes of the block and of the module.
func (s *schema) value(code library.Code) library.Code {
	if set, ok := s.inBlock[code.Name()]; ok && code.Kind() == syntax.Attribute && code.Statement == s.call.Statement {
		return set
	}
	return s.Constant(code)
}

func (s *schema) argument(call syntax.Node, i int) library.Code {
	return s.value(s.call.With(call.Arguments().At(i)))
}

// option returns an entry of the keyword list that is an argument. It reports false if the list is computed.
func (s *schema) option(call syntax.Node, i int, name names.Name) (value library.Code, known bool) {
	options := s.argument(call, i)
	return s.value(options.With(options.Entry(name))), options.Kind() == syntax.List || i >= call.Arguments().Len()
}

// settings returns the values that one of Ecto's attributes may have. Some versions
// start them as nil, which means unset.
func (s *schema) settings(name names.Name) (values []library.Code, mayBeUnset bool) {
	switch value, set := s.inBlock[name]; {
	case set:
		values = []library.Code{value}
	case s.fresh:
		return nil, true
	default:
		values, mayBeUnset = s.Attribute(name)
	}
	count := len(values)
	values = slices.DeleteFunc(values, func(value library.Code) bool { return is(value, nameNil) })
	return values, mayBeUnset || len(values) < count
}

// setting is settings for one value. Its node is Missing if there may be several.
func (s *schema) setting(name names.Name) (value library.Code, set bool) {
	values, mayBeUnset := s.settings(name)
	if len(values) == 1 && !mayBeUnset {
		value = values[0]
	}
	return value, len(values) > 0
}

func is(code library.Code, atom names.Name) bool {
	return code.Kind() == syntax.Atom && code.Name() == atom
}

func (s *schema) generated(cause syntax.Node, name names.Name) library.Field {
	return library.Field{Key: name, Origin: s.call.Statement.Generated(cause, name), Cause: cause}
}

func spelt(key library.Code, cause syntax.Node) library.Field {
	return library.Field{Key: key.Name(), Origin: key.Statement.Origin(key.Node), Cause: cause}
}

// holding makes a field hold structs, and start with a value that is not nil.
func (s *schema) holding(f library.Field, structs ...names.Name) library.Field {
	f.Structs, f.Default = structs, s.call.With(syntax.Node{})
	return f
}

// addConfigured adds a field whose type an attribute decides, which a macro out of sight may have set.
func (s *schema) addConfigured(f library.Field) {
	if s.AfterUnseen() {
		f.Type, f.Structs = nil, nil
	}
	s.Add(f)
}

// primaryKeys returns each key that the conditions may choose. Which has which type is then unknown.
func (s *schema) primaryKeys(usual *types.Type) (fields []library.Field) {
	keys, mayBeUnset := s.settings(namePrimaryKey)
	for _, key := range keys {
		if key.Kind() == syntax.Tuple && key.At(0).Kind() == syntax.Atom {
			fields = append(fields, s.typed(spelt(key.With(key.At(0)), s.call.Node), key.With(key.At(1))))
		} else if !is(key, nameFalse) {
			s.Open()
		}
	}
	if mayBeUnset {
		id := s.generated(s.call.Node, nameID)
		id.Type = usual
		fields = append(fields, id)
	}
	for i := 0; i < len(fields) && (len(keys) > 1 || mayBeUnset && len(keys) > 0); i++ {
		fields[i].Type, fields[i].Structs = nil, nil
	}
	return fields
}

// read declares the fields, given the type of the usual primary key. That key
// comes last, so that it yields to a field of its name where it is only a guess.
func (s *schema) read(usualKey *types.Type) {
	keys := s.primaryKeys(usualKey)
	for _, statement := range syntax.Statements(s.call.Arguments().Last().Entry(nameDo)) {
		s.entry(statement)
	}
	for _, key := range keys {
		s.addConfigured(key)
	}
}

// entry reads one statement of the schema's block.
func (s *schema) entry(call syntax.Node) {
	if call.IsOp(syntax.OpType) {
		// In a typed schema, `field(:a) :: t` only overrides the generated typespec.
		call = call.At(0)
	}
	key := s.argument(call, 0)
	how, associates := associations[call.Name()]
	switch kind := call.Kind(); {
	case kind == syntax.Attribute:
		s.set(call.Name(), s.value(s.call.With(call.At(0))))
	case kind == syntax.Call && directives[call.Name()]:
	case call.Name() == nameTimestamps && (kind == syntax.Call || kind == syntax.Var):
		s.timestamps(call)
	case kind == syntax.Call && key.Kind() == syntax.Atom && call.Name() == nameField:
		s.column(spelt(key, call))
	case kind == syntax.Call && key.Kind() == syntax.Atom && associates:
		s.association(spelt(key, call), how)
	case s.expand(call):
	default:
		// A loop, a condition, or another library's macro. It may set attributes too.
		s.Open()
		for _, name := range []names.Name{nameForeignKeyType, nameTimestampsOpts} {
			if call.Contains(func(n syntax.Node) bool { return n.Name() == name }) {
				s.set(name, library.Code{})
			}
		}
	}
}

// expand reads the statements that one of the project's macros puts in the block, and reports whether it could.
func (s *schema) expand(call syntax.Node) bool {
	statements, ok := s.Expand(s.call.With(call))
	outer := s.call
	for _, s.call = range statements {
		s.entry(s.call.Node)
	}
	s.call = outer
	return ok
}

func (s *schema) set(attribute names.Name, value library.Code) {
	if s.inBlock == nil {
		s.inBlock = map[names.Name]library.Code{}
	}
	s.inBlock[attribute] = value
}

func (s *schema) column(f library.Field) {
	call := f.Cause
	initial, known := s.option(call, 2, nameDefault)
	if initial.Kind() != syntax.Missing {
		f.Default = initial
	} else if !known {
		f.Default = s.call.With(syntax.Node{})
	}
	switch virtual, _ := s.option(call, 2, nameVirtual); {
	case virtual.Kind() != syntax.Missing:
		// Nothing casts what a query or the code puts there.
	case call.Arguments().Len() == 1:
		f.Type = types.Binary
	default:
		f = s.typed(f, s.argument(call, 1))
		if s.Module(s.argument(call, 1)) == moduleEnum {
			values, _ := s.option(call, 2, nameValues)
			f.Choices = s.choices(values)
		}
	}
	s.Add(f)
}

func (s *schema) association(f library.Field, how association) {
	f = s.holding(f, s.Module(s.argument(f.Cause, 1)))
	if f.Many = how.many; !how.embedded {
		f.Structs = append(f.Structs, moduleNotLoaded)
	} else if options := s.argument(f.Cause, 2); !how.many && options.Entry(nameDefaultsToStruct).Kind() == syntax.Missing &&
		(options.Kind() == syntax.List || options.Kind() == syntax.Missing) {
		f.Default = library.Code{}
	}
	if s.Add(f); how.owned {
		s.foreignKey(f.Key, f.Cause)
	}
}

func (s *schema) foreignKey(association names.Name, call syntax.Node) {
	key := s.generated(call.At(1), names.Of(association.String()+"_id"))
	defined, _ := s.option(call, 2, nameDefineField)
	switch named, known := s.option(call, 2, nameForeignKey); {
	case is(defined, nameFalse):
		return
	case named.Kind() == syntax.Atom:
		key = spelt(named, key.Cause)
	case named.Kind() != syntax.Missing || !known:
		s.Open()
		return
	}
	if written, _ := s.option(call, 2, nameType); written.Kind() != syntax.Missing {
		s.Add(s.typed(key, written))
	} else if written, set := s.setting(nameForeignKeyType); set {
		s.addConfigured(s.typed(key, written))
	} else {
		key.Type = types.Integer
		s.addConfigured(key)
	}
}

func (s *schema) timestamps(call syntax.Node) {
	shared, set := s.setting(nameTimestampsOpts)
	if _, known := s.option(call, 0, nameType); !known || set && shared.Kind() != syntax.List {
		s.Open()
		return
	}
	option := func(name names.Name) library.Code {
		if own, _ := s.option(call, 0, name); own.Kind() != syntax.Missing {
			return own
		}
		return shared.With(shared.Entry(name))
	}
	for _, name := range timestampKeys {
		f := s.generated(call, name)
		switch renamed := option(name); {
		case is(renamed, nameFalse), is(renamed, nameNil):
			continue
		case renamed.Kind() == syntax.Atom:
			f = spelt(renamed, call)
		case renamed.Kind() != syntax.Missing:
			s.Open()
			continue
		}
		if written := option(nameType); written.Kind() != syntax.Missing {
			f = s.typed(f, written)
		} else {
			f.Structs = []names.Name{moduleNaiveDateTime}
		}
		s.addConfigured(f)
	}
}
