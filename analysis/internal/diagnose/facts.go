package diagnose

import (
	"cmp"
	"slices"

	"mapls/analysis/internal/infer"
	"mapls/analysis/internal/library"
	"mapls/analysis/internal/report"
	"mapls/analysis/internal/types"
)

// facts is all that the table may know of a fault. The syntax of an access is not among them.
type facts uint64

// The circumstances that inference states.
const (
	strict          = facts(infer.InStrictCode)
	inTest          = facts(infer.InTest)
	inGuard         = facts(infer.InGuard)
	rescued         = facts(infer.Rescued)
	shapePicked     = facts(infer.ShapePicked)
	mayNotRun       = facts(infer.MayNotRun)
	mayExist        = facts(infer.MayExist)
	fromCallers     = facts(infer.FromCallers)
	halfTyped       = facts(infer.HalfTyped)
	looseDemand     = facts(infer.LooseDemand)
	againstTypespec = facts(infer.AgainstTypespec)
	unseenWriters   = facts(infer.UnseenWriters)
	delivered       = facts(infer.Delivered)
	unconditional   = facts(infer.Unconditional)
	otherClauseFits = facts(infer.OtherClauseFits)
	noClauseFits    = facts(infer.NoClauseFits)
	putElsewhere    = facts(infer.PutElsewhere)
	builtElsewhere  = facts(infer.BuiltElsewhere)
	outsider        = facts(infer.Outsider)
	refused         = facts(infer.Refused)
	anyKeyWorks     = facts(infer.AnyKeyWorks)
	guessedRow      = facts(infer.GuessedRow)
	isLookup        = facts(infer.IsLookup)
	inTemplate      = facts(infer.InTemplate)
	maybeQuoted     = facts(infer.MaybeQuoted)
	setByLibrary    = facts(infer.SetByLibrary)
)

// What the types of the fault show.
const (
	// onTypespec and onDefault are the weakest basis that the fault rests on.
	onTypespec facts = 1 << (32 + iota)
	onDefault
	// onGathered says that the map is one that a library puts together, as a page's assigns are.
	onGathered
	// onDomains says that the typespec names no key, as in %{optional(binary) => term}.
	onDomains
	// neverSupplied says that no map in sight has the key.
	neverSupplied
	// wholeValue says that the value is compared with a whole type, not asked for one key.
	wholeValue
	// sameKind says that the two types differ only in a tag, a size or a part.
	sameKind
	// misspelt says that the map has a near twin of the key. That counts only where the fault cannot raise, or the key may exist.
	misspelt
	// onStruct says that every map in sight is a struct, and onPlaceholder that it only holds a place.
	onStruct
	onPlaceholder
	// onWideMap says that every map in sight is a struct in all but name.
	onWideMap
	// severalKeys says that the clause asks the same map for other keys too that it never has.
	severalKeys
	// stringKey says that the key is a string.
	stringKey
	// partial says that other values come there too, of which nothing is known.
	partial
	// guessed says that a text was read in an encoding that is only likely.
	guessed
)

func (d *describer) factsOf(f *infer.Fault) facts {
	found := facts(f.Circumstances)
	note := func(fact facts, holds bool) {
		if holds {
			found |= fact
		}
	}
	basis := basisOf(f)
	note(onTypespec, basis.Is(types.Typespec))
	note(onGathered, basis.IsGathered())
	note(onDefault, basis.Is(types.Default))
	note(onDomains, f.Key != nil && f.Have != nil && slices.ContainsFunc(d.allRecords(f.Have), func(record *types.Record) bool {
		// On its way from the callers, the code may have put keys into it.
		return hasDomainsByTypespec(record) && (len(record.Fields()) == 0 || found&fromCallers != 0)
	}))
	note(neverSupplied, f.Code == report.KeyMissing || f.Unseen)
	note(wholeValue, f.Want != nil)
	note(sameKind, f.Code == report.TypeMismatch && !d.Strict && !d.DiffersInKind(f.Have, f.Want))
	note(misspelt, f.Key != nil && f.Have != nil && d.hasNearTwin(f.Have, f.Key))
	note(partial, f.Partial)
	note(misspelt, found&outsider != 0 && hasNearValue(f.Want, f.Have))
	if f.Key != nil && f.Have != nil {
		records := d.allRecords(f.Have)
		note(onStruct, len(records) > 0 && !slices.ContainsFunc(records, isPlainMap))
		note(partial, basis.IsGathered() && slices.ContainsFunc(records, isOpen))
		note(onWideMap, d.isWide(f.Have))
		note(onPlaceholder, d.isPlaceholder(f.Have))
		note(stringKey, d.Subtype(f.Key, types.Binary))
	}
	return found
}

func isOpen(record *types.Record) bool { return !record.Rest().IsNone() }

// isPlainMap is false for a struct, and for the bound of a value that may be any map.
func isPlainMap(record *types.Record) bool {
	_, isStruct := record.Struct()
	return !isStruct && (len(record.Fields())+len(record.Domains()) > 0 || record.Rest() != types.Term)
}

// basisOf returns what a fault rests on. Of two typespecs that disagree, it is the
// one that demands: the value's was at least good enough for the code so far.
func basisOf(f *infer.Fault) *types.Basis {
	var have, want *types.Basis
	if f.Have != nil {
		have = f.Have.Basis()
	}
	if f.Want != nil {
		want = f.Want.Basis()
	}
	if want.Is(types.Typespec) && !have.Is(types.Default) {
		return want
	}
	return have
}

func hasDomainsByTypespec(record *types.Record) bool {
	return record.Basis().Is(types.Typespec) && len(record.Domains()) > 0
}

// isPlaceholder reports whether a value only holds the place of one that is not loaded.
func (d *describer) isPlaceholder(t *types.Type) bool {
	records := d.allRecords(t)
	if len(records) != 1 {
		return false
	}
	module, _ := records[0].Struct()
	return library.Lookup(module).Placeholder
}

// noteSeveralKeys finds the maps that lack more than one of the keys which a clause reads. One
// wrong key is a slip. Several show that the clause is written for another map than the one in sight.
// A template is no clause: it is a whole page, and one change to its writers often leaves several reads behind.
func noteSeveralKeys(all []judged) {
	type subject struct{ statement, have uint64 }
	first, several := map[subject]uint64{}, map[subject]bool{}
	subjectOf := func(one judged) (subject, bool) {
		if len(one.Reads().All()) == 0 || one.Have == nil || one.facts&neverSupplied == 0 || one.facts&(guessedRow|inTemplate) != 0 {
			return subject{}, false
		}
		return subject{one.Reads().All()[0].Statement, one.Have.Hash()}, true
	}
	for _, one := range all {
		if at, ok := subjectOf(one); ok {
			first[at] = cmp.Or(first[at], one.Key.Hash())
			several[at] = several[at] || first[at] != one.Key.Hash()
		}
	}
	for i := range all {
		if at, ok := subjectOf(all[i]); ok && several[at] {
			all[i].facts |= severalKeys
		}
	}
}

// keysOfWideMap is how many keys a map must always have to serve as a record, as a server's state does.
const keysOfWideMap = 5

func (d *describer) isWide(t *types.Type) bool {
	records := d.Records(t)
	return len(records) > 0 && !slices.ContainsFunc(records, func(record *types.Record) bool {
		required := 0
		for i := 0; i < len(record.Fields()) && required < keysOfWideMap; i++ {
			if !record.Fields()[i].Optional {
				required++
			}
		}
		return required < keysOfWideMap
	})
}
