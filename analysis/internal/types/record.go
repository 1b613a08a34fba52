package types

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/names"
)

// Field is what a map holds for one key. An optional None is an absent key.
type Field struct {
	Key      Key
	Type     *Type
	Optional bool
	Origins  *Origins
}

// MapSpec describes a map type.
type MapSpec struct {
	// Fields may be in any order. Of two with one key, the later wins.
	Fields  []Field
	Domains []Domain
	// Rest is the type for keys that nothing else covers. nil closes the map.
	Rest        *Type
	RestOrigins *Origins
	// Listed marks a closed map whose author may have meant it as open.
	Listed bool
	// Declares says that this is the declaration of a struct. Maps that are
	// built from it print by its name.
	Declares bool
	// Base has the fields, domains and rest to start from.
	Base *Record
	// Basis, if set, replaces that of Base.
	Basis *Basis

	declared *shape
}

// Record is one map type without negations.
type Record shape

func (r *Record) shape() *shape { return (*shape)(r) }

// MapOf returns the maps that a spec describes.
func MapOf(spec MapSpec) *Type {
	s := &shape{kind: mapKind, rest: None, declared: spec.declared}
	if spec.Base != nil {
		s = spec.Base.shape().draft()
		s.domains = slices.Clone(s.domains)
	}
	s.fields, s.basis = overridden(s.fields, spec.Fields), cmp.Or(spec.Basis, s.basis)
	if spec.Rest != nil {
		s.rest, s.restOrigins = spec.Rest, spec.RestOrigins
	}
	s.addDomains(spec.Domains)
	s.listed = s.listed || spec.Listed
	if spec.Declares {
		s.declared = s
	}
	if s = s.seal(); s != nil && s.isWhole() {
		return Map
	}
	return s.asType()
}

// Having returns the maps that have the key with a value in t.
func Having(key Key, t *Type) *Type {
	return (&shape{kind: mapKind, fields: []Field{{Key: key, Type: t}}, rest: Term}).seal().asType()
}

// Lacking returns the maps without the key.
func Lacking(key Key) *Type {
	return (&shape{kind: mapKind, fields: []Field{{Key: key, Type: None, Optional: true}}, rest: Term}).seal().asType()
}

// overridden returns sorted fields with others put over them. A key without
// origins of its own keeps those of the base.
func overridden(base, others []Field) []Field {
	if len(others) == 0 {
		return base
	}
	room := len(base)
	for _, field := range others {
		if _, found := findField(base, field.Key); !found {
			room++
		}
	}
	fields := append(make([]Field, 0, room), base...)
	for _, field := range others {
		if i, found := findField(base, field.Key); found {
			field.Origins = cmp.Or(field.Origins, base[i].Origins)
			fields[i] = field
		} else {
			fields = append(fields, field)
		}
	}
	if len(fields) == len(base) {
		return fields
	}
	slices.SortStableFunc(fields, func(a, b Field) int { return cmp.Compare(a.Key, b.Key) })
	kept := fields[:0]
	for i, field := range fields {
		if i+1 == len(fields) || fields[i+1].Key != field.Key {
			kept = append(kept, field)
		}
	}
	return kept
}

func findField(fields []Field, key Key) (int, bool) {
	lo, hi := 0, len(fields)
	for lo < hi {
		if middle := (lo + hi) / 2; fields[middle].Key < key {
			lo = middle + 1
		} else {
			hi = middle
		}
	}
	return lo, lo < len(fields) && fields[lo].Key == key
}

// addEntries summarises a map. It reports false if a required field is None.
func (s *shape) addEntries() bool {
	for i := range s.fields {
		field := &s.fields[i]
		label := uint64(field.Key)
		if field.Optional {
			label = ^label
		} else if field.Type.IsNone() {
			return false
		}
		s.add(label, field.Type, !field.Optional)
		s.trace += field.Origins.hash() * (label | 1)
	}
	for _, domain := range s.domains {
		s.add(uint64(domain.id)+1, domain.Type, false)
		s.trace += domain.Origins.hash()
	}
	s.add(0, s.rest, false)
	s.trace += s.restOrigins.hash()
	s.flags |= holdsMaps
	return true
}

func (s *shape) field(key Key) (field Field, named bool) {
	if i, found := findField(s.fields, key); found {
		return s.fields[i], true
	}
	return s.unnamed(key, false), false
}

// unnamed returns the cell of a key that no field names.
func (s *shape) unnamed(key Key, lenient bool) Field {
	field := Field{key, s.rest, true, s.restOrigins}
	if len(s.domains) > 0 {
		field = s.domainCell(key.domain())
		field.Key = key
	}
	if lenient && s.listed && field.Type == None {
		field.Type = Dynamic
	}
	return field
}

func (s *shape) withField(field Field) *shape {
	i, found := findField(s.fields, field.Key)
	after := s.fields[i:]
	if found {
		if s.fields[i] == field {
			return s
		}
		after = after[1:]
	}
	// A closed map need not say that it lacks a key.
	needless := field.Optional && field.Type == None && s.unnamed(field.Key, true).Type == None
	if needless && !found {
		return s
	}
	result := s.draft()
	result.fields = append(make([]Field, 0, i+1+len(after)), s.fields[:i]...)
	if !needless {
		result.fields = append(result.fields, field)
	}
	result.fields = append(result.fields, after...)
	return result.seal()
}

// Record returns the map type that t is, or nil if it is anything else.
func (t *Type) Record() *Record { return (*Record)(t.soleShape(mapKind)) }

// StructName returns the module of the struct that t is, or 0 if it is anything else.
func (t *Type) StructName() (module names.Name) {
	if record := t.Record(); record != nil {
		module, _ = record.Struct()
	}
	return module
}

// Fields returns the named keys, in the order of Key.
func (r *Record) Fields() []Field { return r.fields }

// Field returns what the map holds for a key, and whether a field names it.
func (r *Record) Field(key Key) (field Field, named bool) { return r.shape().field(key) }

// Domains returns the key domains that differ from the rest.
func (r *Record) Domains() []Domain { return r.domains }

// Rest returns the type for keys that nothing else covers: None if it is closed.
func (r *Record) Rest() *Type { return r.rest }

// Listed reports whether the map is closed but may have been meant as open.
func (r *Record) Listed() bool { return r.listed }

// Struct returns the module of a struct.
func (r *Record) Struct() (module names.Name, ok bool) { return r.shape().structName() }

func (s *shape) structName() (names.Name, bool) {
	field, _ := s.field(StructKey)
	if key, single := field.Type.Singleton(); single && !field.Optional && key.IsAtom() {
		return key.Name(), true
	}
	return 0, false
}

// Type returns the record as a type.
func (r *Record) Type() *Type { return &r.self }

// Spec returns a description of the record that the caller may change.
func (r *Record) Spec() MapSpec {
	s := r.shape()
	spec := MapSpec{Fields: slices.Clone(s.fields), Domains: slices.Clone(s.domains), Listed: s.listed, Basis: s.basis, declared: s.declared}
	if !s.rest.IsNone() {
		spec.Rest, spec.RestOrigins = s.rest, s.restOrigins
	}
	return spec
}
