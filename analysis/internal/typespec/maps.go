package typespec

import (
	"slices"

	"mapls/analysis/internal/declare"
	"mapls/analysis/internal/prelude"
	"mapls/analysis/internal/resolve"
	"mapls/analysis/internal/syntax"
	"mapls/analysis/internal/types"
)

// entry is one association of a map type.
type entry struct {
	key, value union
	required   bool
	// whole says that the key is one kind of value, and was not widened to it.
	whole bool
}

// entries are those of a map type. In a typespec the first that fits a key decides.
type entries struct {
	// fields have one atom or integer for a key.
	fields, domains []entry
}

var anyEntry = entry{key: anything, value: anything}

func (t *translator) entries(at place, n syntax.Node) (all entries) {
	for pair := range n.Children().Values() {
		key, value, optional := resolve.Association(pair.At(0), pair.At(1))
		if value.Name().String() == "not_set" && value.Kind() != syntax.Atom && value.Kind() != syntax.String {
			continue
		}
		e := entry{key: t.translate(at, key), value: t.translate(at, value)}
		if kind := key.Kind(); kind == syntax.Atom || kind == syntax.Integer || kind == syntax.Alias && e.key.tag() != "" {
			e.required = !optional
			all.fields = append(all.fields, e)
		} else {
			e.whole = kind == syntax.Var && slices.Equal(e.key, builtins[builtin{key.Name().String(), 0}]) && e.key[0].class != ""
			all.domains = append(all.domains, e)
		}
	}
	if n.Has(syntax.Open) {
		all.domains = append(all.domains, anyEntry)
	}
	return all
}

// overAnyMap is what is certain after the entries are put into an unknown map.
func (all entries) overAnyMap() entries {
	return entries{slices.DeleteFunc(all.fields, func(e entry) bool { return !e.required }), []entry{anyEntry}}
}

func (all entries) asMap() union {
	parts := slices.Concat(all.fields, all.separateDomains())
	if len(parts) == 1 && parts[0].key.isAnything() && parts[0].value.isAnything() {
		return builtins[builtin{"map", 0}]
	}
	return one("%{"+joined(parts, ", ", entry.String)+"}", maps)
}

// separateDomains returns domains of which none hides the keys of another. A key
// that was widened, as "id" is to binary(), might.
func (all entries) separateDomains() []entry {
	var merged entry
	separate := true
	for i, e := range all.domains {
		separate = separate && e.whole && !slices.ContainsFunc(all.domains[:i], func(other entry) bool { return other.key.overlaps(e.key) })
		merged.key, merged.value = merged.key.or(e.key), merged.value.or(e.value)
	}
	if separate {
		return all.domains
	}
	return []entry{merged}
}

func (e entry) String() string {
	if e.required {
		return "required(" + e.key.String() + ") => " + e.value.String()
	}
	return "optional(" + e.key.String() + ") => " + e.value.String()
}

// structure writes `%Mod<fields>`. It spells the struct as a map, which compiles
// to the same type without waiting for a module that may be waiting for this one.
func (t *translator) structure(at place, n syntax.Node) union {
	name := t.expand(at, n.At(0))
	module, tag := t.view.Module(name), moduleAtom(name)
	var given entries
	// The prelude keeps a collection's items in fields that really hold something else.
	if byUser := !at.computed && !prelude.Owns(at.statement.File); byUser || module == nil || !prelude.Owns(module.File) {
		given = t.entries(at, n.At(1))
	}
	all := entries{fields: []entry{{key: one(":__struct__", ""), value: tag, required: true}}}
	for _, e := range given.overAnyMap().fields {
		if e.key.tag() != "__struct__/" {
			all.fields = append(all.fields, e)
		}
	}
	if keys, known := t.fieldsOf(module); known && len(given.domains) == 0 {
		for _, key := range keys {
			if !slices.ContainsFunc(all.fields, func(e entry) bool { return e.key.String() == key }) {
				all.fields = append(all.fields, entry{key: one(key, ""), value: anything, required: true})
			}
		}
	} else {
		all.domains = []entry{anyEntry}
	}
	return one(all.asMap().String(), maps+tag.tag())
}

// fieldsOf returns a struct's keys in order, if its source shows them all. Those
// of the standard library change with Elixir's version.
func (t *translator) fieldsOf(module *declare.Module) (keys []string, known bool) {
	if module == nil || module.Struct == nil || module.Struct.Conditional || module.Struct.Kind > declare.Exception || prelude.Owns(module.File) {
		return nil, false
	}
	structure := t.view.Struct(module.Name)
	for _, field := range structure.Frame.Record().Fields() {
		if !plainAtom.MatchString(field.Key.Name().String()) {
			return nil, false
		}
		if field.Key != types.StructKey {
			keys = append(keys, ":"+field.Key.Name().String())
		}
	}
	slices.Sort(keys)
	return keys, !structure.Open
}
