package plug

import (
	"slices"

	"mapls/analysis/internal/library"
	"mapls/analysis/internal/names"
	"mapls/analysis/internal/types"
)

// The type of a conn or a socket has its assigns, but is lost in any function that we cannot see through, and
// the framework itself calls the plugs and the hooks. So each function also has a pool: the keys that it
// sets, and links to the functions that it may hand the value to. What a pool reaches covers all that may be set.

// Place is the owner of a pool: a function, a module, a pipeline.
type Place names.Name

// PlaceOf returns the place of a function, or of another part of a module. With no part it has all the module's functions.
func PlaceOf(module names.Name, part string) Place {
	return Place(names.Of(module.String() + " " + part))
}

// Anywhere has every key that the project assigns.
var Anywhere = PlaceOf(Conn, "anywhere")

// The marks that a pool may have beside its keys. Its links are strings.
var (
	// computed says that some key is not written out.
	computed = Key("*computed")
	// shared says that the value goes to a dependency, and foreign that it goes to code without source.
	shared, foreign = Key("*shared"), Key("*foreign")
	// anything says that the value goes to a function that is computed, which may be any of the project's.
	anything = Key("*anything")
	// options holds the keys of the options of plugs, from which a computed key is likely to come.
	options = Key("*options")
)

func (p Place) slot() library.Slot { return library.SlotOf("assigns", names.Name(p)).Direct() }

// Mark returns a field whose key says all.
func Mark(key types.Key) types.Field { return types.Field{Key: key, Type: types.Nil} }

// LinkTo returns the field by which a pool links to a place.
func LinkTo(place Place) types.Field { return Mark(types.StringKey(names.Name(place))) }

// Link says that what another place sets may be set at this one.
func (p Place) Link(c library.Checker, to Place) { p.Add(c, LinkTo(to)) }

// markOf returns the mark for a module that is not the project's. It may be 0.
func markOf(c library.Checker, module names.Name) types.Field {
	if c.InSight(module) {
		return Mark(shared)
	}
	return Mark(foreign)
}

// Add puts fields into the pool.
func (p Place) Add(c library.Checker, fields ...types.Field) {
	if c.Solved() {
		return // only what a function shows alone goes into a pool
	}
	all := NewAssigns(c.Types())
	for _, field := range fields {
		all.Add(field)
	}
	c.Send(p.slot(), all.Type())
}

// Exists reports whether anything was put into the pool.
func (p Place) Exists(c library.Checker) bool { return c.Holding(p.slot()) != nil }

// Here returns the place of the function under check.
func Here(c library.Checker) Place { return FunctionPlace(c.Own(), c.Function().String()) }

// FunctionPlace returns the place of a module's functions of a name.
func FunctionPlace(module names.Name, function string) Place { return PlaceOf(module, function+"()") }

// opened returns Here, once its module's pool has it.
func opened(c library.Checker) Place {
	PlaceOf(c.Own(), "").Link(c, Here(c))
	return Here(c)
}

// Pool notes what the function under check assigns.
func Pool(c library.Checker, entries *types.Type) {
	if c.Solved() {
		return
	}
	set := AssignsOf(c.Types(), c.Types().Erase(entries))
	isComputed := set.Open || entries.Record() == nil
	set.Open = false
	keys := set.Type()
	if c.Send(Anywhere.slot(), keys); isComputed {
		set.Put(Mark(computed))
		keys = set.Type()
	}
	c.Send(opened(c).slot(), keys)
}

// ComputedKey returns what assigns that are not all known add to a pool.
func ComputedKey() types.Field { return Mark(computed) }

// ComputedCall returns what a call of a computed function adds to a pool.
func ComputedCall() []types.Field { return []types.Field{Mark(anything), Mark(foreign)} }

func threaded(c library.Checker, module, function names.Name) {
	switch keys, known := knownSetters[firstWord(module)]; {
	case function == library.AnyFunction:
		opened(c).Add(c, ComputedCall()...)
	case function != 0:
		opened(c).Link(c, FunctionPlace(module, function.String()))
	case !known:
		opened(c).Add(c, markOf(c, module))
	case keys != "":
		opened(c).Add(c, Foreign(c, module)...)
	}
}

// Reached is what some pools have, with all that they link to.
type Reached struct {
	*Assigns
	// Computed says that some key is not written out. The assigns are not Open for that alone.
	Computed bool
	// Options are the keys of the plugs' options.
	Options *Assigns

	c    library.Checker
	seen map[Place]bool
}

// Reach gathers the pools of some places. All the keys are taken to be there.
func Reach(c library.Checker, places ...Place) *Reached {
	r := &Reached{Assigns: NewAssigns(c.Types()), Options: NewAssigns(c.Types()), c: c, seen: map[Place]bool{}}
	r.Visit(places...)
	return r
}

// Visit adds more places.
func (r *Reached) Visit(places ...Place) {
	for places = slices.Clip(places); len(places) > 0; places = places[1:] {
		if r.seen[places[0]] {
			continue
		}
		r.seen[places[0]] = true
		held := r.c.Holding(places[0].slot())
		if held == nil {
			continue
		}
		if r.t.Refill(); held.Record() == nil {
			r.Open = true // it grew too large
			continue
		}
		places = append(places, r.note(held.Record().Fields())...)
	}
}

// Take adds what a pool would get from some fields.
func (r *Reached) Take(fields []types.Field) { r.Visit(r.note(fields)...) }

func (r *Reached) note(fields []types.Field) (links []Place) {
	for _, field := range fields {
		switch field.Optional = false; {
		case field.Key.IsString():
			links = append(links, Place(field.Key.Name()))
		case field.Key == computed:
			r.Computed = true
		case field.Key == anything:
			r.anything = true
		case field.Key == shared:
			r.Admit(library.Shared)
		case field.Key == foreign:
			r.Admit(library.Foreign)
		case field.Key == options:
			r.Options.AddAll(AssignsOf(r.t, field.Type).Presume(true))
		default:
			r.Add(field)
		}
	}
	return links
}

// Settle takes the computed keys to be those of the plugs' options. If there are none, the assigns are open.
func (r *Reached) Settle() *Assigns {
	if r.Computed {
		r.Open = r.Open || len(r.Options.Fields) == 0
		r.Admit(library.Foreign)
		r.Fill(r.Options)
	}
	return r.Assigns
}

// Complete gives the assigns that went to a computed function every key that the project sets, and returns them.
func Complete(c library.Checker, assigns *Assigns) *Assigns {
	if !assigns.anything {
		return assigns
	}
	for key, field := range Reach(c, Anywhere).Fields {
		switch own, had := assigns.Fields[key]; {
		case had && IsGathered(own.Type):
			assigns.Add(field)
		case had:
			own.Optional = false
			assigns.Put(own)
		default:
			field.Type = types.Dynamic
			assigns.Put(field)
		}
	}
	return assigns
}
